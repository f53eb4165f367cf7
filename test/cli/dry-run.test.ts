import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { dependencies, type Files, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';
import { answering } from './terminal.js';

const shed = useShed();
let lab: Client;
let [cli, stranger] = [] as unknown as [Cli, Cli];

beforeAll(async () => {
  lab = await shed.user('lab');
  [cli, stranger] = [new Cli(lab), new Cli(shed.anonymous)];
});

function monorepo(directories: Record<string, Files>) {
  const root = writeFiles({});
  for (const [name, files] of Object.entries(directories)) {
    writeFiles({ '.shed.yml': 'owner: lab', ...files }, join(root, name));
  }
  return root;
}

/** Checks without a credential, then publishes, and expects one answer. Returns `name@version status codes` rows. */
async function checkThenPublish(directories: Record<string, Files>, options = '') {
  const command = `publish --recursive --json ${monorepo(directories)} ${options}`.trim();
  const answerOf = ({ status, stdout }: { status: unknown; stdout: string }) => ({
    status,
    rows: JSON.parse(stdout).map((row) => ({ ...row, sha256: undefined, signed: undefined })),
  });
  const checked = answerOf(await stranger.run(`${command} --dry-run`));
  expect(answerOf(await cli.run(command))).toEqual(checked);
  expect(checked.status).toBe(Number(checked.rows.some((row) => row.code)));
  return checked.rows.map(({ name, version, status, code, warnings }) =>
    [`${name}@${version}`, status, code ?? [], warnings.map((warning) => warning.code)].flat().join(' '),
  );
}

const scripted = (id: string, version: string, script: string) => ({
  [`${id}.xml`]: toolXml(id, version, { command: 'sh $__tool_directory__/run.sh' }),
  'run.sh': script,
});
const FIRST = {
  cut: scripted('cut', '1.0', 'cut'),
  odd: { 'odd.xml': '<tool id="odd" name="Odd"/>' },
  suite_inner: dependencies('lab/cut'),
  suite_outer: dependencies('lab/suite_inner', 'lab/odd'),
};

describe('a dry run without a credential answers as the publish does', () => {
  test('for new installables, and for unchanged ones, whose old warnings fail nothing', async () => {
    expect(await checkThenPublish(FIRST)).toEqual([
      'cut@1.0 published',
      'odd@1.0.0 published odd-tool',
      'suite_inner@1 published',
      'suite_outer@1 published',
    ]);
    expect(await checkThenPublish(FIRST, '--fail-on any')).toEqual([
      'cut@1.0 unchanged',
      'odd@1.0.0 unchanged odd-tool',
      'suite_inner@1 unchanged',
      'suite_outer@1 unchanged',
    ]);
  });

  test('for a change without a bump, and for the suites that follow it', async () => {
    const changed = { ...FIRST, cut: scripted('cut', '1.0', 'cut -f1') };
    const suitesRefused = ['suite_inner', 'suite_outer'].map((name) => `${name}@null refused missing-dependency`);
    expect(await checkThenPublish(changed, '--fail-on tool-not-bumped')).toEqual([
      'cut@null refused fatal-warning rebuild tool-not-bumped',
      'odd@1.0.0 unchanged odd-tool',
      ...suitesRefused,
    ]);
    await cli.ok('user edit lab --require-version-bump');
    expect(await checkThenPublish(changed)).toContain('cut@null refused version-not-bumped');
    await cli.ok('user edit lab --no-require-version-bump');
    expect(await checkThenPublish(changed)).toEqual([
      'cut@1.0-r2 published rebuild tool-not-bumped',
      'odd@1.0.0 unchanged odd-tool',
      'suite_inner@2 published',
      'suite_outer@2 published',
    ]);
  });

  test('for pins, also through revisions that are not stored yet', async () => {
    await lab.put('/installables/lab/odd/revisions/1.0.0/yank', { reason: 'Odd' }).expect(200);
    expect(
      await checkThenPublish({
        cut: scripted('cut', '2.0', 'cut'),
        needs_old: tool('needs_old', '1', dependencies('lab/cut@1.0', 'lab/odd@1.0.0')),
        suite_absent: dependencies('lab/cut@9'),
        suite_both: dependencies('lab/cut@2.0', 'lab/needs_old'),
        suite_clash: dependencies('lab/suite_inner', 'lab/suite_outer'),
        suite_inner: dependencies('lab/cut'),
      }),
    ).toEqual([
      'cut@2.0 published',
      'needs_old@1 published withdrawn-pin',
      'suite_absent@null refused missing-dependency',
      'suite_both@1 published conflicting-dependencies',
      'suite_inner@3 published',
      'suite_clash@null refused conflicting-members',
    ]);
    await lab.get('/installables/lab/suite_clash').expect(404);
  });

  test('for a backport, a taken version, a shared id, a quarantine and a private run', async () => {
    await shed.admin.publish(await shed.admin.create('theirs'), tool('theirs', '1'));
    await shed.admin.publish(await shed.admin.create('malware'), tool('malware', '1'));
    await shed.admin.put('/installables/admin/malware/revisions/1/quarantine', { reason: 'Bad' }).expect(200);
    const backport = { cut: scripted('cut', '1.5', 'cut'), suite_inner: FIRST.suite_inner };
    expect(await checkThenPublish({ ...backport, copy: tool('malware', '1'), fork: tool('theirs', '2') })).toEqual([
      'copy@null refused quarantined',
      'cut@1.5 published not-latest',
      'fork@2 published shared-tool-id',
      'suite_inner@3 unchanged',
    ]);
    expect(await checkThenPublish({ cut: backport.cut }, '--version 1.0')).toEqual(['cut@null refused version-exists']);
    expect(await checkThenPublish({ ...backport, cut: scripted('cut', '3', '') }, '--private')).toEqual([
      'cut@3-private1 published',
      'suite_inner@4-private1 published',
    ]);
  });

  test('for a list of members', async () => {
    expect(await stranger.fails('suite create lab/suite_listed lab/absent --dry-run')).toContain(
      'error: There is no installable lab/absent.',
    );
    for (const version of ['1', '2']) {
      const command = `suite create lab/suite_listed lab/cut@${version}.0`;
      expect(await stranger.ok(`${command} --dry-run`)).toBe(`published  lab/suite_listed@${version} (dry run)\n`);
      expect(await cli.json(command)).toMatchObject({ version });
    }
  });
});

test('a dry run says when it has no owner, and when the shed shows nothing to strangers', async () => {
  const command = `publish --dry-run ${monorepo({ unowned: { ...tool('a', '1'), '.shed.yml': '' } })}/unowned`;
  expect(await stranger.fails(command)).toMatch(/names no owner.*Give --owner.* \[no-owner]/);
  expect(await stranger.ok(`${command} --owner lab`)).toBe('published  lab/unowned@1 (dry run)\n');
  await shed.restart({ SHED_REQUIRE_LOGIN: 'true' });
  expect(await stranger.fails(`${command} --owner lab`)).toMatch(/^error: .*\[login-required]\n$/);
  await shed.restart();
});

test('--fail-on creates nothing, counts the warnings of .shed.yml, and takes only known codes', async () => {
  const root = monorepo({
    odd: { 'odd.xml': '<tool id="odder" name="Odd"/>', '.shed.yml': 'owner: unborn' },
    keyed: { ...tool('keyed', '1'), '.shed.yml': 'owner: unborn\ncolour: red' },
  });
  const stderr = await cli.fails(`publish -r ${root} --fail-on odd-tool --fail-on ODD-SHED-YML`);
  expect(stderr.trim().split('\n').sort()).toEqual([
    expect.stringMatching(/^error: unborn\/keyed: \.shed\.yml.*\[odd-shed-yml].*\[fatal-warning]$/),
    expect.stringMatching(/^error: unborn\/odd: odd\.xml:1: .*\[odd-tool].*\[fatal-warning]$/),
  ]);
  expect(await cli.fails('suite create unborn/suite_x lab/odd@1.0.0 --fail-on any')).toContain('[withdrawn-pin]');
  await lab.get('/owners/unborn').expect(404);

  await lab.publish('/installables/lab/cut', scripted('cut', '2.0', 'other'), { public: false });
  expect(await cli.fails('release lab/cut@2.0-private1 --fail-on any')).toContain('[tool-not-bumped]');
  for (const codes of ['not-bumped', 'any,version-exists', ',']) {
    expect((await cli.run(`publish -r ${root} --fail-on ${codes}`)).status).toBe(2);
  }
});

describe('a mistyped owner', () => {
  const owned = (owner: string) => writeFiles({ ...tool('probe', '1'), '.shed.yml': `name: probe\nowner: ${owner}` });

  test('is refused with the name that it resembles, whatever the command', async () => {
    await lab.post('/groups', { name: 'core-facility' }).expect(201);
    const slip = /no user or group "lab\.", but there is "lab"\..*\[mistyped-owner]/;
    for (const options of ['', '--dry-run', '--sign']) {
      expect(await cli.fails(`publish ${owned('lab.')} ${options}`.trim())).toMatch(slip);
    }
    expect(await stranger.fails(`publish ${owned('lab.')} --dry-run`)).toMatch(slip);
    expect(await cli.fails('suite create lab./suite_x lab/cut')).toMatch(slip);
    expect(await cli.fails(`publish ${owned('Core_Facility')}`)).toContain('but there is "core-facility"');
    await lab.get('/owners/lab.').expect(404);
    // Someone else's name is no slip of this user's.
    await cli.ok(`publish ${owned('ad-min')}`);
  });

  test('is not put down to the scope of a token, or to a key', async () => {
    const narrow = new Cli(await lab.withToken({ scopes: ['publish'], installables: ['lab/*'] }));
    for (const command of [`publish ${owned('lba')} --sign`, 'suite create lba/suite_x lab/cut']) {
      expect(await narrow.fails(command)).toMatch(/no user or group "lba"\. This token cannot.*\[unknown-owner]/);
    }
  });

  test.each([
    ['n', 1, 404],
    ['y', 0, 200],
  ])('is asked about on a terminal, where %s gives the exit status %d', async (reply, status, found) => {
    expect(await answering(lab, `publish "${owned('l-ab')}"`, reply)).toEqual({
      status,
      shown: expect.stringContaining('but there is "lab"'),
    });
    await lab.get('/owners/l-ab').expect(found);
  });
});
