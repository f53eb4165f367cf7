import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, codes, refusal } from '../support/client.js';
import { dependencies, type Files, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const reviewing = useShed(() => ({ SHED_REQUIRE_REVIEW: 'true' }));
let ada: Client;
let count = 0;
const fresh = (fields = {}) => ada.create(`tool${++count}`, fields);

beforeAll(async () => {
  ada = await shed.user('ada');
});

const running = (id: string, version: string, command = `python $__tool_directory__/${id}.py`) => ({
  [`${id}.xml`]: toolXml(id, version, { command }),
});
const PAIR: Files = {
  ...running('trim', '1.0'),
  ...running('count', '1.0'),
  'trim.py': 'import quality',
  'quality.py': 'LIMIT = 20',
  'count.py': 'print(1)',
  'macros.xml': '<macros/>',
  'spare.cfg': 'a',
  'README.md': 'Two tools',
  'test-data/in.txt': 'a',
};
const BUMPED = running('count', '1.1');
const without = (path: string, files: Files) =>
  Object.fromEntries(Object.entries(files).filter(([each]) => each !== path));
const below = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, file]) => [`${folder}/${path}`, file]));
const blamed = (findings: { code: string; path: string }[]) =>
  findings.filter(({ code }) => code.endsWith('-not-bumped')).map(({ path }) => path);

describe.each(['this release', 'one that did not trace files'])('against a revision of %s', (release) => {
  test.each<[string, Files, string[]]>([
    ['its script', { ...PAIR, 'trim.py': 'import quality, os' }, ['trim.xml']],
    [
      'its script, while the other tool is bumped',
      { ...PAIR, ...BUMPED, 'trim.py': 'import quality, os' },
      ['trim.xml'],
    ],
    ['what its script imports', { ...PAIR, ...BUMPED, 'quality.py': 'LIMIT = 30' }, ['trim.xml']],
    ["its script's mode", { ...PAIR, 'count.py': { content: 'print(1)', mode: 0o755 } }, ['count.xml']],
    ['the script of a bumped tool', { ...PAIR, ...BUMPED, 'count.py': 'print(2)' }, []],
    ['the README and test data', { ...PAIR, 'README.md': '', 'test-data/in.txt': '', 'static/images/a.png': '' }, []],
    ['macros that no tool expands', { ...PAIR, 'macros.xml': '<macros><xml name="x"/></macros>' }, []],
    ['the leading directory', below('pair-2', PAIR), []],
    ['a file that no tool names', { ...PAIR, 'spare.cfg': 'b' }, ['count.xml', 'trim.xml']],
    ['such a file, while a tool is bumped', { ...PAIR, ...BUMPED, 'spare.cfg': 'b' }, []],
  ])('a change of %s', async (_, files, culprits) => {
    const path = await fresh({ requireVersionBump: true });
    await ada.publish(path, PAIR);
    if (release !== 'this release') await shed.sql('UPDATE revision_tools SET usage = NULL');
    const strict = await ada.upload(path, files, { dryRun: true });
    expect([strict.status, blamed(strict.body.errors ?? [])]).toEqual([culprits.length > 0 ? 409 : 200, culprits]);

    await ada.patch(path, { requireVersionBump: false }).expect(200);
    expect(blamed((await ada.publish(path, files)).warnings)).toEqual(culprits);
  });
});

test('the warning names the file and the line, also for a file that is gone, and at a release', async () => {
  const path = await fresh();
  await ada.publish(path, PAIR);
  await ada.publish(path, without('quality.py', { ...PAIR, ...BUMPED }), { public: false });
  expect((await ada.post(`${path}/revisions/1.1-private1/release`).expect(200)).body.warnings).toEqual([
    {
      code: 'tool-not-bumped',
      path: 'trim.xml',
      line: 1,
      message: 'The tool uses quality.py, which changed, but the version of "trim" is still 1.0.',
    },
  ]);
});

test('a file that no tool names counts for a tool that passes its directory on, and never for one that lists its files', async () => {
  const listing = toolXml('listed', '1').replace('<inputs>', '<required_files/><inputs>');
  const [open, listed] = [await fresh(), await fresh()];
  const files = (version: string, text: string) => ({
    ...running('open', '1', 'java -cp $__tool_directory__ Main'),
    ...tool('other', version, { 'Main.class': text }),
  });
  await ada.publish(open, files('1', 'a'));
  expect(blamed((await ada.publish(open, files('2', 'b'))).warnings)).toEqual(['open.xml']);
  await ada.publish(listed, { 'listed.xml': listing, 'other.py': 'a' });
  expect(codes(await ada.publish(listed, { 'listed.xml': listing, 'other.py': 'b' }))).toEqual(['rebuild']);
});

test('a dependency that has moved on needs no bump', async () => {
  const [base, user] = [await ada.create('base'), await fresh({ requireVersionBump: true })];
  await ada.publish(base, tool('base', '1'));
  await ada.publish(user, tool('user', '1', dependencies('ada/base')));
  await ada.publish(base, tool('base', '2'));
  expect((await ada.publish(user, tool('user', '1', dependencies('ada/base')))).version).toBe('1-r2');
});

test('without tools, any file but a document needs a bump', async () => {
  const recipe = (step: string) => ({
    'tool_dependencies.xml': `<tool_dependency><package name="z" version="1"><install version="1.0">${step}</install></package></tool_dependency>`,
  });
  const path = await fresh({ type: 'package', requireVersionBump: true });
  await ada.publish(path, recipe(''));
  expect((await ada.publish(path, { ...recipe(''), README: 'New' })).version).toBe('1-r2');
  const { body } = await ada.upload(path, recipe('<actions/>')).expect(409);
  expect(blamed(body.errors)).toEqual(['tool_dependencies.xml']);
});

test('a user or a group requires bumps of all that it controls', async () => {
  const bob = await shed.user('bob');
  await bob.post('/groups', { name: 'lab' }).expect(201);
  const paths = [await bob.create('mine'), await bob.create('lab/ours')];
  for (const path of paths) await bob.publish(path, PAIR);
  const statuses = () =>
    Promise.all(
      paths.map(async (path) => (await bob.upload(path, { ...PAIR, 'trim.py': '' }, { dryRun: true })).status),
    );

  await bob.patch('/groups/lab', { requireVersionBump: true }).expect(200);
  expect(await statuses()).toEqual([200, 409]);
  await bob.patch('/users/bob/settings', { requireVersionBump: true }).expect(200);
  expect(await statuses()).toEqual([409, 409]);
  expect(await shed.anonymous.read('/owners/bob')).toMatchObject({ requireVersionBump: true });
  expect((await bob.read('/groups/lab/audit')).items).toContainEqual(
    expect.objectContaining({ action: 'group.update', details: { requireVersionBump: true } }),
  );

  await bob.patch('/users/bob/settings', { requireVersionBump: false }).expect(200);
  await bob.put(`${paths[1]}/controller`, { controller: 'bob' }).expect(200);
  expect(await statuses()).toEqual([200, 200]);
});

test('a mend during review does not make the approval fail for its missing bump', async () => {
  const author = await reviewing.user('author');
  const path = await author.create('mended', { requireVersionBump: true });
  for (const command of ['false', 'true']) await author.publish(path, running('mended', '1', command));
  await reviewing.admin.post('/reviews/author/mended/approve').expect(200);
  expect(await refusal(author.upload(path, running('mended', '1', 'again')))).toBe('409 version-not-bumped');
});

describe('failOn', () => {
  test('refuses an upload, a release and a suite, and stores nothing', async () => {
    const path = await fresh();
    await ada.publish(path, PAIR);
    const changed = { ...PAIR, 'trim.py': 'refused' };
    const { body } = await ada.upload(path, changed, { failOn: 'odd-tool, tool-not-bumped' }).expect(422);
    expect(body).toMatchObject({ code: 'fatal-warning', errors: [{ path: 'trim.xml', line: 1 }] });
    expect((await ada.read(`${path}/revisions`)).total).toBe(1);

    await ada.publish(path, changed, { public: false, failOn: 'tool-not-bumped' });
    const release = (failOn: string[]) => ada.post(`${path}/revisions/1.0-private1/release`, { failOn });
    expect(await refusal(release(['rebuild']))).toBe('422 fatal-warning');
    expect(await refusal(release(['version-exists']))).toBe('400 invalid-request');
    await release(['odd-tool']).expect(200);

    await ada.put(`${path}/revisions/1.0/yank`, { reason: 'Old' }).expect(200);
    const members = [{ owner: 'ada', name: `tool${count}`, version: '1.0' }];
    const suite = `${await ada.create('suite_strict')}/suite-revisions`;
    expect(await refusal(ada.post(suite, { members, failOn: ['withdrawn-pin'] }))).toBe('422 fatal-warning');
  });

  test('passes over the old warnings of a repeat, and `any` over a rebuild that needs no bump', async () => {
    const [path, odd] = [await fresh(), { 'odd.xml': '<tool id="odd" name="Odd"/>' }];
    expect(await refusal(ada.upload(path, odd, { failOn: 'any' }))).toBe('422 fatal-warning');
    await ada.publish(path, odd);
    expect(codes((await ada.upload(path, odd, { failOn: 'any' }).expect(200)).body)).toEqual(['odd-tool']);
    await ada.publish(path, tool('even', '2'));
    expect(codes(await ada.publish(path, tool('even', '2', { README: '' }), { failOn: 'any' }))).toEqual(['rebuild']);
  });

  test('lets one of ten different uploads of a tool version through', async () => {
    const path = await fresh();
    const uploads = Array.from({ length: 10 }, (_, n) =>
      ada.upload(path, { ...PAIR, 'trim.py': String(n) }, { failOn: 'tool-not-bumped' }),
    );
    expect((await Promise.all(uploads)).map(({ status }) => status).sort()).toEqual([201, ...Array(9).fill(422)]);
  });
});

describe('a message about a public revision names its final version', () => {
  test('where it reaches an older revision of itself', async () => {
    const [hen, egg] = [await ada.create('hen'), await ada.create('egg')];
    await ada.publish(hen, tool('hen', '1'));
    await ada.publish(egg, tool('egg', '1', dependencies('ada/hen')));
    expect((await ada.publish(hen, tool('hen', '2', dependencies('ada/egg')))).warnings).toEqual([
      { code: 'conflicting-dependencies', message: 'ada/hen is pinned as 1 and as 2.' },
    ]);

    const [inner, outer] = [await ada.create('suite_inner'), await ada.create('suite_outer')];
    await ada.publish(inner, dependencies('ada/egg'));
    await ada.publish(outer, dependencies('ada/suite_inner'));
    const { body } = await ada.upload(inner, dependencies('ada/suite_outer')).expect(422);
    expect(body.detail).toBe('ada/suite_inner is pinned as 1 and as 2.');
  });

  test("in the message of a private suite's refresh", async () => {
    await ada.publish(await ada.create('member'), tool('member', '1'));
    const suite = await ada.create('suite_draft');
    await ada.publish(suite, dependencies('ada/member'), { public: false });
    const { body } = await ada.post(`${suite}/suite-revisions/refresh`, { from: '1-private1' }).expect(200);
    expect(body).toMatchObject({ version: '1', public: true, message: 'Refresh' });
  });
});
