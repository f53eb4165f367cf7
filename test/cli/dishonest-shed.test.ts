// A stand-in lies to `shed install`, `sync` and `lock`, with the answers of two real sheds that share a key.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { headOf, Signer } from '../../src/formats/tlog/checkpoint.js';
import { digestOfPins, type PinEntry, readEntry } from '../../src/formats/tlog/entries.js';
import { importBuilt } from '../support/built.js';
import { tempFolder } from '../support/folders.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { isOfLog, type Lie, shareKey, useStandIn } from '../support/stand-in.js';
import { Cli, writeFiles } from './cli.js';

const standIn = useStandIn();
const [honest, twin, stranger] = [1, 2, 3].map(() => useShed(() => ({ SHED_URL: standIn.url })));
const SORT = '/installables/admin/sort';
const newcomer = (token?: string) => new Cli({ url: standIn.url, token });
const replacing =
  (pattern: RegExp, from: string | RegExp, to: string): Lie['reply'] =>
  (path, body) =>
    pattern.test(path) ? String(body).replaceAll(from, to) : undefined;
const PLANS = /install-plan|locks\/resolve/;

beforeAll(async () => {
  await shareKey(honest, twin);
  for (const [shed, others] of [
    [honest, {}],
    [twin, { 'evil.sh': 'Evil' }],
    [stranger, {}],
  ] as const) {
    await shed.admin.publish(await shed.admin.create('sort'), tool('sort', '1.0', others));
    await shed.admin.publish(SORT, tool('sort', '2.0'));
    await shed.admin.publish(await shed.admin.create('cut'), tool('cut', '1.0', dependencies('admin/sort@1.0')));
  }
});
beforeEach(() => void Object.assign(standIn, { shed: honest, lie: {} }));

const COMMANDS = {
  install: (what: string, place: string) => `install ${what.endsWith('.lock') ? '--lock ' : ''}${what} --dest ${place}`,
  sync: (what: string, place: string) => `sync ${what} --dest ${place}`,
  lock: (what: string, place: string) => `lock ${what} -o ${place}.lock`,
};

describe.each(Object.entries(COMMANDS))('`shed %s`', (_, commandFor) => {
  /** Runs the command, which must succeed. Returns its lock. */
  async function gets(cli: Cli, what: string) {
    const place = join(tempFolder(), 'out');
    await cli.ok(commandFor(what, place));
    return [`${place}.lock`, join(place, 'shed.lock')].find(existsSync)!;
  }

  /** Runs the command, which must fail and leave nothing. Returns the failure. */
  async function refuses(cli: Cli, what: string, more = '') {
    const folder = tempFolder();
    const { status, stdout } = await cli.run(`${commandFor(what, join(folder, 'out'))}${more} --json`);
    expect([status, readdirSync(folder, { recursive: true }).filter((path) => path !== 'out')]).toEqual([1, []]);
    return JSON.parse(stdout);
  }

  test('refuses an archive that is swapped together with its plan', async () => {
    standIn.lie = { from: (path) => (isOfLog(path) ? honest : twin) };
    const [real, evil] = await Promise.all([honest, twin].map(({ admin }) => admin.read(`${SORT}/revisions/1.0`)));
    // The changeset is the true one, so that only the archive's hash gives the lie away.
    standIn.lie.reply = replacing(PLANS, evil.changeset, real.changeset);
    const { code, detail } = await refuses(newcomer(), 'admin/sort@1.0');
    expect(code).toBe('log-mismatch');
    expect(detail).toContain(
      `admin/sort@1.0 with the archive's sha256 ${real.sha256}, and the shed serves ${evil.sha256}.`,
    );
  });

  test('refuses a version that is renamed', async () => {
    const ask = (text: string) => text.replace(/(revisions\/|"version":"|%40)3\.0/, '$11.0');
    standIn.lie = { ask, reply: replacing(PLANS, '"1.0"', '"3.0"') };
    expect(await refuses(newcomer(), 'admin/sort@3.0')).toMatchObject({
      code: 'log-mismatch',
      detail: expect.stringContaining('has no entry for admin/sort@3.0'),
    });
  });

  test('refuses another logged version in the place of the one that was asked for', async () => {
    standIn.lie = { ask: (text) => text.replace(/(revisions\/|"version":")2\.0/, '$11.0') };
    expect(JSON.stringify(await refuses(newcomer(), 'admin/sort@2.0'))).toMatch(
      /(answers with|is for) admin\/sort@1\.0/,
    );
  });

  test('refuses another logged dependency in the place of the pinned one', async () => {
    const plans = await Promise.all(['1.0', '2.0'].map((each) => honest.admin.read(`${SORT}/revisions/${each}`)));
    const [from, to] = plans.map(({ version, sha256, size, changeset }) => ({ version, sha256, size, changeset }));
    const swap = (_: string, value) =>
      value?.name === 'sort' && value.version === from!.version ? { ...value, ...to } : value;
    standIn.lie = {
      reply: (path, body) => (PLANS.test(path) ? JSON.stringify(JSON.parse(String(body), swap)) : undefined),
    };
    const { detail } = await refuses(newcomer(), 'admin/cut@1.0');
    expect(detail).toContain(`hash of pins ${digestOfPins([{ owner: 'admin', name: 'sort', version: '1.0' }])}`);
  });

  test('refuses a revision whose entry is dropped, or is made up', async () => {
    standIn.lie = { reply: (path) => (path.includes('/find?') ? '{"items":[null]}' : undefined) };
    expect((await refuses(newcomer(), 'admin/sort@1.0')).detail).toContain('has no entry for admin/sort@1.0');
    standIn.lie = { from: (path) => (isOfLog(path) && !path.includes('/find?') ? honest : twin) };
    expect((await refuses(newcomer(), 'admin/sort@1.0')).detail).toContain('as entry 0, which its log does not have');
  });

  test('refuses a log that has dropped its last entry', async () => {
    const cli = newcomer();
    await gets(cli, 'admin/sort@2.0');
    const [{ value }] = await honest.sql("SELECT value FROM facts WHERE name = 'log-key'");
    const [first] = await honest.sql('SELECT hash FROM log_entries WHERE number = 0');
    const shorter = { ...Signer.from(value)!.sign({ size: 1, root: first.hash }), announcements: 0 };
    standIn.lie = { reply: (path) => (path.endsWith('/log') ? JSON.stringify(shorter) : undefined) };
    expect(await refuses(cli, 'admin/sort@1.0')).toMatchObject({
      code: 'log-forked',
      detail: expect.stringContaining("has shrunk to 1 entries, from 3 in this machine's record"),
    });
  });

  test('refuses a log that is forked between two people who share a lock, and keeps both checkpoints', async () => {
    // This revision has the same archive in both forks, so the lock's own hashes find nothing.
    const lock = await gets(newcomer(), 'admin/sort@2.0');
    standIn.shed = twin;
    const { code, detail, advice } = await refuses(newcomer(), lock);
    expect([code, detail]).toEqual(['log-forked', expect.stringContaining(`is not the one in ${lock}`)]);
    expect(advice).toContain(`\`shed accept-log ${lock} --url ${standIn.url}\``);

    const read = (name: string) => readFileSync(join(/evidence is in (.*)\.$/.exec(detail)![1]!, name), 'utf8');
    const [earlier, shown] = ['earlier', 'shown'].map((role) => ({
      key: read(`${role}.key`).trim(),
      checkpoint: read(`${role}.checkpoint`),
    }));
    expect(earlier!.key).toBe(shown!.key);
    expect([headOf(earlier!)!.size, headOf(shown!)!.size]).toEqual([3, 3]);
    expect(headOf(earlier!)!.root).not.toEqual(headOf(shown!)!.root);
  });

  test('refuses another key, whether the first was remembered, in a lock or given', async () => {
    const cli = newcomer();
    const lock = await gets(cli, 'admin/sort@1.0');
    const { key } = await honest.admin.read('/log');
    standIn.shed = stranger;
    expect(await refuses(cli, 'admin/sort@1.0')).toMatchObject({
      code: 'log-key-changed',
      detail: expect.stringContaining(key),
    });
    expect((await refuses(newcomer(), lock)).code).toBe('log-key-changed');
    expect((await refuses(newcomer(), 'admin/sort@1.0', ` --log-key ${key}`)).code).toBe('log-untrusted');
  });

  test('takes a shed that has never shown a log, and refuses one that hides it', async () => {
    const cli = newcomer();
    const lock = await gets(cli, 'admin/sort@1.0');
    standIn.lie = { reply: (path) => (isOfLog(path) ? 404 : undefined) };
    expect(readFileSync(await gets(newcomer(), 'admin/sort@1.0'), 'utf8')).not.toContain('"logs"');
    expect((await refuses(cli, 'admin/sort@1.0')).code).toBe('log-hidden');
    expect((await refuses(newcomer(), lock)).code).toBe('log-hidden');
    // It cannot hide by posing as a Tool Shed either.
    standIn.lie = { reply: (path) => (isOfLog(path) || path.endsWith('/about') ? 404 : undefined) };
    expect((await refuses(cli, 'admin/sort@1.0')).code).toBe('log-hidden');
  });

  test('refuses a revision that is passed off as private', async () => {
    const { changeset } = await twin.admin.read(`${SORT}/revisions/1.0`);
    standIn.lie = {
      from: (path) => (isOfLog(path) ? honest : twin),
      reply: replacing(PLANS, `"${changeset}"`, 'null'),
    };
    expect((await refuses(newcomer(), 'admin/sort@1.0')).code).toBe('log-mismatch');
  });

  test('lets only a version that was named be private, even for someone who is signed in', async () => {
    const token = honest.adminToken;
    const hiding =
      (name: string): Lie['reply'] =>
      (path, body) => {
        const reply = PLANS.test(path) || path.includes('/find?') ? JSON.parse(String(body)) : undefined;
        for (const each of reply?.revisions ?? []) if (each.name === name) each.changeset = null;
        if (reply?.items) reply.items = reply.items.map((item) => (item?.text.includes(`name ${name}`) ? null : item));
        return reply && JSON.stringify(reply);
      };
    standIn.lie = { reply: hiding('sort') };
    expect(JSON.stringify(await refuses(newcomer(token), 'admin/sort'))).toMatch(
      /(answers with|is for) admin\/sort@2\.0/,
    );
    expect((await refuses(newcomer(token), 'admin/cut@1.0')).detail).toContain('has no entry for admin/sort@1.0');
  });

  test('refuses another revision for a changeset that has an entry, and warns where it is told of none', async () => {
    const { changeset } = await honest.admin.read(`${SORT}/revisions/1.0`);
    const ask = (text: string) => text.replace(new RegExp(`(revisions/|"version":")${changeset}`), '$12.0');
    standIn.lie = { ask };
    expect((await refuses(newcomer(), `admin/sort@${changeset}`)).detail).toContain(
      `admin/sort@1.0 with the changeset ${changeset}`,
    );
    standIn.lie = { ask: (text) => text.replace(changeset, '2.0') };
    const { stderr } = await newcomer().run(commandFor(`admin/sort@${changeset}`, 'out'));
    expect(stderr).toMatch(/gives admin\/sort@2\.0 .*\[other-changeset]/);
  });

  test('takes no revision that nothing leads to, even under the changeset of the wanted one', async () => {
    const { revisions } = (await honest.admin.post('/locks/resolve', { wanted: [{ owner: 'admin', name: 'sort' }] }))
      .body;
    const reply = (path: string, body: Buffer) => {
      if (!PLANS.test(path)) return undefined;
      const plan = JSON.parse(String(body));
      return JSON.stringify({
        ...plan,
        revisions: [{ ...plan.revisions[0], changeset: revisions[0].changeset }, ...revisions],
      });
    };
    standIn.lie = { reply };
    expect(['checksum-mismatch', 'log-mismatch']).toContain((await refuses(newcomer(), 'admin/sort@1.0')).code);
  });

  test('refuses a checkpoint that is not signed, and tiles of another tree', async () => {
    standIn.lie = { reply: replacing(/\/log$/, '\\n3\\n', '\\n4\\n') };
    expect((await refuses(newcomer(), 'admin/sort@1.0')).code).toBe('log-invalid');
    standIn.lie = { from: (path) => (path.endsWith('/log') ? honest : twin) };
    expect((await refuses(newcomer(), 'admin/sort@1.0')).code).toBe('log-invalid');
  });
});

test('`shed lock --update` adds no changeset to a list that the log lacks', async () => {
  const { changeset } = await honest.admin.read(`${SORT}/revisions/1.0`);
  const list = `tools:\n- name: sort\n  owner: admin\n  revisions:\n  - '${changeset}'\n`;
  const path = join(writeFiles({ 'tools.yml': list }), 'tools.yml');
  standIn.lie = { from: (asked) => (isOfLog(asked) ? honest : twin) };
  expect([await newcomer().fails(`lock --update ${path}`), readFileSync(path, 'utf8')]).toEqual([
    expect.stringContaining('[log-mismatch]'),
    list,
  ]);
});

describe('`shed verify`', () => {
  const faultsOf = async (command = 'verify') => {
    const { status, stdout } = await newcomer().run(`${command} --json`);
    return [status, ...JSON.parse(stdout).errors.map(({ message }) => message.replace(/[0-9a-f]{12,}/g, 'X'))];
  };

  test('names a revision that is served otherwise, one that has no entry, and an entry that is not served', async () => {
    standIn.lie = {
      from: (path) => (path.includes('/cut/') ? twin : honest),
      ask: (text) => text.replace('/revisions/2.0', '/revisions/absent'),
      reply: replacing(/sort\/revisions\?/, '"version":"2.0"', '"version":"3.0"'),
    };
    expect(await faultsOf()).toEqual([
      1,
      'admin/cut@1.0 has the changeset X in the log, and is served with X.',
      'admin/sort@2.0 has an entry, and is not served.',
      'admin/sort@3.0 is served, and has no entry.',
    ]);
  });

  test('names an archive that is swapped behind true metadata, if it is asked to', async () => {
    standIn.lie = { from: (path) => (path.endsWith('/archive') ? twin : honest) };
    await newcomer().ok('verify');
    expect(await faultsOf('verify --archives')).toEqual([
      1,
      "admin/sort@1.0 has the archive's sha256 X in the log, and is served with X.",
    ]);
  });

  test('refuses entries that are not those of the tree', async () => {
    standIn.lie = { from: (path) => (path.includes('/entries/') ? twin : honest) };
    expect(await newcomer().fails('verify')).toContain('The tile entries/000.p/3 of the log');
  });

  test('names a version that stands twice', async () => {
    const { append } = await importBuilt('feeds/log/stored-log');
    const entry = readEntry((await honest.admin.read(`${SORT}/revisions/1.0/log-entry`)).text) as PinEntry;
    await append(twin.db.manager, [{ entry, revisionId: null }]);
    standIn.shed = twin;
    expect(await faultsOf()).toEqual([1, 'admin/sort@1.0 stands twice, as the entries 0 and 3.']);
  });
});
