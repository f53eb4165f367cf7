import { execFileSync } from 'node:child_process';
import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { Host, TestSource, useHost } from '../support/host.js';
import { dependencies, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => ({ ...host.allowed, SHED_MAX_GIT_MIB: '1' }));
let author: Client;

beforeAll(async () => {
  author = await shed.user('author');
});

const feedEnd = async () => (await shed.anonymous.read('/changes?after=now')).cursor;
const filesOf = async (path: string) => (await shed.anonymous.read(`${path}/files`)).items.map((file) => file.path);

test('a new tag becomes a revision that installs, a second visit changes nothing, and a moved tag is only reported', async () => {
  const repository = host.repository('sorter');
  const shedYml =
    'name: sort\nowner: someone_else\ndescription: Sorts\ncategories: [Statistics]\nexclude: [notes.txt]\n';
  repository.commit({ ...tool('sort', '1.0'), '.shed.yml': shedYml, 'notes.txt': '' }, 'v1.0');
  const source = await TestSource.add(author, repository.line('@main:'));
  expect(source.lines).toEqual(['published author/sort@v1.0']);

  const commit = repository.commit(
    { ...tool('sort', '1.1'), '.shed.yml': shedYml.replace('Sorts', 'Sorts fast') },
    'v1.1',
  );
  const cli = new Cli(author);
  expect(await cli.ok(`source visit ${source.view.id}`)).toMatch(
    /published +author\/sort@v1.1 .*ok: 1 changed, 1 unchanged/s,
  );
  await cli.ok('install author/sort --dest tools');
  expect(readFileSync(join(cli.home, 'tools/author/sort/v1.1/sort.xml'), 'utf8')).toBe(toolXml('sort', '1.1'));
  const path = '/installables/author/sort';
  const revision = await shed.anonymous.read(`${path}/revisions/latest`);
  expect(revision).toMatchObject({
    message: 'Work on v1.1',
    uploader: 'author',
    origin: { url: repository.url, commit, ref: 'v1.1' },
  });
  expect(await filesOf(`${path}/revisions/latest`)).toEqual(['sort.xml']);
  expect(await shed.anonymous.read(path)).toMatchObject({ synopsis: 'Sorts fast', tags: ['Statistics'] });
  expect(revision.statement.synopsis).toBe('Sorts fast');
  expect((await shed.anonymous.read(`${path}/revisions/v1.0`)).statement.synopsis).toBe('Sorts');

  const cursor = await feedEnd();
  host.requests.length = 0;
  expect(await source.visit()).toMatchObject({ status: 'ok', unchanged: 2, log: [] });
  // Only the refs were asked for.
  expect(host.requests).toHaveLength(2);

  repository.commit(tool('sort', '6.6.6'), 'v1.1');
  await source.visit();
  await source.visit();
  expect(source.lines).toEqual([expect.stringMatching(/^warning .*@v1\.1 moved-tag$/)]);
  // Nor does a source that has forgotten all change it.
  await author.delete(source.path).expect(204);
  expect((await TestSource.add(author, repository.line('@main:'))).lines).toEqual([
    'warning author/sort@v1.1 moved-tag',
  ]);
  expect([await feedEnd(), await shed.anonymous.read(`${path}/revisions/latest`)]).toEqual([cursor, revision]);
});

test('a subdirectory gives what `shed publish` gives, and its suite pins the members of its own tag', async () => {
  const repository = host.repository('mono');
  const files = (version: string) => ({
    'shared/helper.py': `print(${version})\r\n`,
    '.gitattributes': '* ident\n*.xml text eol=crlf\n',
    'tools/text/cut.xml': toolXml('cut', version),
    'tools/text/join.xml': toolXml('join', version),
    'tools/text/run.sh': { content: '$Id$', mode: 0o755 },
    'tools/text/.shed.yml': 'auto_tool_repositories:\n  name_template: "{{ tool_id }}"\nsuite:\n  name: suite_text\n',
  });
  writeFiles(files('1'), repository.folder);
  symlinkSync('../../shared/helper.py', join(repository.folder, 'tools/text/helper.py'));
  repository.commit({}, '1');
  repository.commit(files('2'), '2');
  const source = await TestSource.add(author, repository.line('@:1..#tools'));
  expect(source.lines).toEqual(['cut', 'join', 'suite_text'].map((name) => `published author/${name}@2`));
  const rows = await new Cli(author).json(['publish', join(repository.folder, 'tools/text')]);
  expect(rows.map(({ status }) => status)).toEqual(['unchanged', 'unchanged', 'unchanged']);

  await source.change({ url: repository.line('@:'), subdirectory: 'tools/text/' });
  const { members } = await shed.anonymous.read('/installables/author/suite_text/revisions/1');
  expect(members.map(({ version }) => version)).toEqual(['1', '1']);
});

test('with --skip-unchanged, a tag publishes only what it changed, and the highest tag stays the latest', async () => {
  const repository = host.repository('thrifty');
  const named = (id: string, version: string) => ({ [`${id}/${id}.xml`]: toolXml(id, version) });
  const members = ['north', 'south'].map((name) => `<repository owner="author" name="${name}"/>`).join('');
  const files = {
    'north/.shed.yml': 'description: First\n',
    'south/.shed.yml': '',
    'suite_poles/.shed.yml': '',
    'suite_poles/repository_dependencies.xml': `<repositories>${members}</repositories>`,
  };
  repository.commit({ ...files, ...named('north', '1'), ...named('south', '1') }, 'v1');
  repository.commit(named('south', '2'), 'v2');
  repository.commit({ 'north/.shed.yml': 'description: Second\n' }, 'v3');
  const cli = new Cli(author);
  const { id, lastVisit } = await cli.json(['source', 'add', repository.line('@:'), '--skip-unchanged']);
  const published = ({ log }) => log.filter(({ outcome }) => outcome === 'published').map(({ subject }) => subject);
  const visit = async () => published(await cli.json(`source visit ${id}`));
  const pinsOf = async (version: string) => {
    const suite = await shed.anonymous.read(`/installables/author/suite_poles/revisions/${version}`);
    return suite.members.map((member) => member.version);
  };
  const labels = (...names: string[]) => names.map((name) => `author/${name}`);
  expect(published(lastVisit)).toEqual(labels('north@v1', 'south@v1', 'suite_poles@v1', 'south@v2', 'suite_poles@v2'));
  expect(lastVisit).toMatchObject({ status: 'ok', unchanged: 4 });
  expect(await pinsOf('latest')).toEqual(['v1', 'v2']);
  expect(await shed.anonymous.read('/installables/author/north')).toMatchObject({ synopsis: 'Second' });
  expect(await visit()).toEqual([]);

  // Going back to the files of v1 is a change.
  repository.commit(named('south', '1'), 'v4');
  expect(await visit()).toEqual(labels('south@v4', 'suite_poles@v4'));

  // The backport changes a package that v3 was skipped for, and that v3 has to take back.
  repository.commit({ ...named('north', '1.1'), ...named('south', '2') }, 'v2.1');
  expect(await visit()).toEqual(labels('north@v2.1', 'suite_poles@v2.1', 'north@v3', 'suite_poles@v3'));
  expect(await pinsOf('v3')).toEqual(['v3', 'v2']);

  expect(published((await cli.json(`source edit ${id} --no-skip-unchanged`)).lastVisit)).toEqual([]);
  repository.commit({}, 'v5');
  expect(await visit()).toEqual(labels('north@v5', 'south@v5', 'suite_poles@v5'));
});

test('with skipUnchanged, a tag that gets through late does not stay the latest, nor take the record back', async () => {
  const repository = host.repository('tardy');
  const described = (text: string) => ({ '.shed.yml': `description: ${text}\n` });
  repository.commit({ ...tool('tardy', '1'), ...described('Old') }, '1');
  repository.commit(
    { 'repository_dependencies.xml': dependencies('author/awaited')['repository_dependencies.xml'] },
    '2',
  );
  rmSync(join(repository.folder, 'repository_dependencies.xml'));
  repository.commit({}, '3');
  repository.commit(described('New'), '4');
  const source = await TestSource.add(author, repository.line('@:'), { skipUnchanged: true });
  expect(source.lines).toEqual(['published author/tardy@1', 'refused author/tardy@2 missing-dependency']);

  await author.publish(await author.create('awaited'), tool('awaited', '1'));
  await source.visit();
  expect(source.lines.filter((line) => line.startsWith('published'))).toEqual([
    'published author/tardy@2',
    'published author/tardy@3',
  ]);
  expect(await shed.anonymous.read('/installables/author/tardy')).toMatchObject({ synopsis: 'New' });
});

test('a bad tag is reported by file and line, and the others are published', async () => {
  const repository = host.repository('patchy');
  repository.commit({ 'patchy.xml': '<tool id="patchy" version="1">\n<command></tool>' }, '1');
  repository.commit(tool('patchy', '2'), '2');
  repository.commit(tool('patchy', '3'), 'release/3');
  const { run } = await TestSource.add(author, repository.line('@:'));
  expect(run).toMatchObject({
    status: 'partial',
    log: [
      { outcome: 'warning', code: 'unusable-version' },
      { outcome: 'refused', subject: 'author/patchy@1', code: 'invalid-xml', path: 'patchy.xml', line: 2 },
      { outcome: 'published', subject: 'author/patchy@2' },
    ],
  });
});

test('version and metadata can be overridden, and a branch can be followed', async () => {
  const repository = host.repository('branchy');
  repository.commit(tool('branchy', '1.5'));
  const metadata = {
    title: 'Branchy',
    description: 'Given here',
    authors: 'First Lab, Second Lab',
    categories: ['Assembly'],
  };
  const source = await TestSource.add(author, repository.line('@main'), { version: '0.9', metadata });
  expect(await author.read('/installables/author/branchy')).toMatchObject({
    latest: '0.9',
    title: 'Branchy',
    synopsis: 'Given here',
    authors: [{ name: 'First Lab' }, { name: 'Second Lab' }],
    tags: ['Assembly'],
  });
  repository.commit(tool('branchy', '1.6'));
  await source.change({ version: null, deriveVersion: true });
  expect(source.lines).toEqual(['published author/branchy@1.6']);
  repository.commit({});
  expect(await source.visit()).toMatchObject({ unchanged: 1, log: [] });
  expect(await refusal(author.patch(source.path, { url: repository.line('@main:') }))).toBe('400 invalid-request');
});

test("nothing of the server's own gets into a package, and no submodule is fetched", async () => {
  const secret = join(writeFiles({ 'secret.txt': 'Not for publishing' }), 'secret.txt');
  const repository = host.repository('grabby');
  const upwards = `${'../'.repeat(20)}${secret.slice(1)}`;
  const first = repository.commit(tool('grabby', '1'));
  symlinkSync(secret, join(repository.folder, 'absolute.txt'));
  symlinkSync(upwards, join(repository.folder, 'relative.txt'));
  symlinkSync('.', join(repository.folder, 'here'));
  symlinkSync('here/here/../../..', join(repository.folder, 'chained'));
  repository.commit({ '.gitmodules': `[submodule "inner"]\n path = inner\n url = ${host.url}/git/inner\n` });
  repository.git('update-index', '--add', '--cacheinfo', `160000,${first},inner`);
  repository.git('commit', '--message', 'A submodule');
  repository.git('tag', '1');
  for (const [index, source] of [secret, upwards, `**/${upwards}`, 'chained/**'].entries()) {
    repository.commit(
      { '.shed.yml': `include:\n  - grabby.xml\n  - source: "${source}"\n    strip_components: 21\n` },
      `2.${index}`,
    );
  }
  const { run } = await TestSource.add(author, repository.line('@:'));
  const said = (outcome: string) => run.log.filter((entry) => entry.outcome === outcome);
  expect(said('published')).toMatchObject([{ subject: 'author/grabby@1' }]);
  expect(await filesOf('/installables/author/grabby/revisions/1')).toEqual(['grabby.xml']);
  expect(said('warning').flatMap(({ code, path }) => (code === 'odd-repository' ? path : []))).toEqual([
    'absolute.txt',
    'chained',
    'inner',
    'relative.txt',
  ]);
  expect(said('refused').map(({ message }) => message.replace(/".*" /, ''))).toEqual([
    ...Array(3).fill('leads out of the repository.'),
    'matches no file.',
  ]);
  expect(host.requests.filter((line) => line.includes('inner'))).toEqual([]);
  expect(existsSync(secret)).toBe(true);
});

test.each(['a', 'A'])(
  'a commit with a folder "a" and a link "%s" is refused before anything is written',
  async (link) => {
    const outside = writeFiles({ 'kept/file.txt': 'Mine' });
    const repository = host.repository(link === 'a' ? 'twice' : 'cased');
    const first = repository.commit(tool('twice', '1'));
    const store = (type: string, ...parts: (string | Buffer)[]) => {
      const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
      const args = ['hash-object', '-w', '--literally', '--stdin', '-t', type];
      return Buffer.from(execFileSync('git', args, { cwd: repository.folder, input }).toString().trim(), 'hex');
    };
    const folder = store('tree', '160000 kept\0', Buffer.from(first, 'hex'));
    const tree = store('tree', '40000 a\0', folder, `120000 ${link}\0`, store('blob', outside));
    repository.git('tag', '2', repository.git('commit-tree', '-m', 'Odd', tree.toString('hex')));
    const { run } = await TestSource.add(author, repository.line('@2'));
    expect(run.log).toMatchObject([{ outcome: 'refused', code: 'bad-path' }]);
    expect(existsSync(join(outside, 'kept/file.txt'))).toBe(true);
  },
);

test('odd names outside the subdirectory do not matter, and an LFS pointer gets a warning', async () => {
  const repository = host.repository('pointy');
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 12345\n`;
  repository.commit({ 'README.md': 'Read me', 'x/t.xml': toolXml('x', '1'), 'x/big.bam': pointer });
  symlinkSync('README.md', join(repository.folder, 'readme.md'));
  writeFileSync(Buffer.from(join(repository.folder, 'café.txt'), 'latin1'), 'Old');
  repository.commit({}, '1');
  const { run } = await TestSource.add(author, repository.line('@:#x'), { name: 'pointy' });
  expect(run.status).toBe('ok');
  expect(run.log).toContainEqual(expect.objectContaining({ code: 'odd-repository', path: 'x/big.bam' }));
});

test('another subdirectory for a published tag is reported', async () => {
  const repository = host.repository('shifty');
  repository.commit({ 'x/t.xml': toolXml('x', '1'), 'y/t.xml': toolXml('y', '1') }, '1');
  const source = await TestSource.add(author, repository.line('@:'), { name: 'shifty', subdirectory: 'x' });
  await source.change({ subdirectory: 'y' });
  expect(source.lines).toEqual(['warning author/shifty@1 moved-tag']);
  await source.change({ subdirectory: 'z'.repeat(300) });
  expect(source.lines).toEqual(['refused shifty@1 missing-include']);
  for (const change of [{ version: '9' }, { metadata: { requires: { '\0': ['a'] } } }]) {
    expect(await refusal(author.patch(source.path, change))).toBe('400 invalid-request');
  }
});

test('a repository or a commit that is over the limit is refused', async () => {
  for (const [name, content] of [
    ['large', randomBytes(1_100_000)],
    ['inflated', Buffer.alloc(600_000)],
  ] as const) {
    const repository = host.repository(name);
    repository.commit({ one: content, two: content }, '1');
    expect((await TestSource.add(author, repository.line('@:'))).run.log).toMatchObject([{ code: 'source-too-large' }]);
  }
});

test('git follows no redirect to a host that is not allowed', async () => {
  const other = new Host();
  await other.start();
  const repository = other.repository('elsewhere');
  repository.commit(tool('elsewhere', '1'), '1');
  host.serve('/away/info/refs', (_, response) =>
    response.writeHead(302, { Location: `${repository.url}/info/refs?service=git-upload-pack` }).end(),
  );
  const { run } = await TestSource.add(author, `git+${host.url}/away@:`).finally(() => other.stop());
  expect([run.log[0].code, other.requests]).toEqual(['fetch-refused', []]);
});

test('a signed push asks for a visit', async () => {
  const repository = host.repository('pushed');
  repository.commit(tool('pushed', '1'), '1');
  const source = await TestSource.add(author, repository.line('@:'), { everyMinutes: null });
  const { secret, pushUrl } = source.view;
  const body = '{ "ref":  "refs/tags/2" }';
  const sign = (key: string) => createHmac('sha256', key).update(body).digest('hex');
  const push = (headers: object) =>
    fetch(pushUrl, { method: 'POST', body, headers: { 'Content-Type': 'application/json', ...headers } });

  for (const headers of [{}, { 'X-Hub-Signature-256': `sha256=${sign('guess')}` }, { 'X-Gitlab-Token': '' }]) {
    expect((await push(headers)).status).toBe(401);
  }
  expect((await author.read(`${source.path}/visits`)).total).toBe(1);
  const signed = [
    { 'X-Hub-Signature-256': `sha256=${sign(secret)}` },
    { 'X-Gitea-Signature': sign(secret) },
    { 'X-Gitlab-Token': secret },
  ];
  for (const [index, headers] of signed.entries()) {
    repository.commit(tool('pushed', `2.${index}`), `2.${index}`);
    const run = await source.finished((await (await push(headers)).json()).id);
    expect(run).toMatchObject({ trigger: 'push', log: [{ subject: `author/pushed@2.${index}` }] });
  }
  await author.post(`${source.path}/secret`).expect(200);
  expect((await push(signed[0])).status).toBe(401);
  expect(await author.read(source.path)).toEqual(expect.not.objectContaining({ secret: expect.anything() }));
});

test('a source is for those who could publish by hand, and only for as long as they could', async () => {
  const [member, outsider] = [await shed.user('member'), await shed.user('outsider')];
  await author.post('/groups', { name: 'lab' }).expect(201);
  await author.put('/groups/lab/members/member', { role: 'member' }).expect(200);
  const repository = host.repository('shared');
  repository.commit(tool('shared', '1'), '1');
  const fields = { url: repository.line('@:'), owner: 'lab' };
  expect(await refusal(outsider.post('/sources', fields))).toBe('403 forbidden');
  expect(await refusal((await member.withToken({ scopes: ['manage'] })).post('/sources', fields))).toBe(
    '403 insufficient-scope',
  );

  const source = await TestSource.add(member, fields.url, fields);
  expect(await refusal(author.post('/sources', fields))).toBe('409 source-exists');
  for (const request of [
    outsider.get(source.path),
    outsider.post(`${source.path}/visits`),
    outsider.delete(source.path),
  ]) {
    expect(await refusal(request)).toBe('404 not-found');
  }
  expect([(await outsider.read('/sources')).total, (await member.read('/sources')).total]).toEqual([0, 1]);

  await author.delete('/groups/lab/members/member').expect(204);
  repository.commit(tool('shared', '2'), '2');
  const cli = new Cli(author);
  expect(await cli.run(`source visit ${source.view.id}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('[forbidden]'),
  });
  expect(await cli.json(`source edit ${source.view.id} --every 30`)).toMatchObject({
    user: 'author',
    lastVisit: { changed: 1 },
  });
});

test('the fields that a source is said to overwrite are those that its next release overwrites', async () => {
  const repository = host.repository('restating');
  const release = (version: string) =>
    repository.commit(
      { ...tool('restated', version), '.shed.yml': 'name: restated\ndescription: Theirs\ncategories: [Statistics]\n' },
      version,
    );
  const path = '/installables/author/restated';
  const sources = async () => (await author.read(`${path}/record/sources`)).sources;
  for (const version of ['1', '2']) release(version);
  const source = await TestSource.add(author, repository.line('@main:'));
  expect(await sources()).toEqual([{ kind: 'git', url: repository.url, fields: ['synopsis', 'tags'] }]);

  await author.patch(path, { synopsis: 'Mine', tags: [], description: 'Mine', title: 'Mine' }).expect(200);
  release('3');
  await source.visit();
  expect(await author.read(path)).toMatchObject({
    synopsis: 'Theirs',
    tags: ['Statistics'],
    description: 'Mine',
    title: 'Mine',
  });

  // A source that has noted nothing, as after an upgrade, may overwrite whatever .shed.yml can hold.
  await shed.sql('DELETE FROM source_memos WHERE source_id = $1', [source.view.id]);
  expect((await sources())[0].fields).toEqual(['synopsis', 'description', 'homepage', 'sourceUrl', 'license', 'tags']);
  expect((await author.read(`${await author.create('by_hand')}/record/sources`)).sources).toEqual([]);
  await author.delete(source.path).expect(204);
  expect(await sources()).toEqual([]);
});
