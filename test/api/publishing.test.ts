import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { type Client, codes, refusal } from '../support/client.js';
import { dependencies, tarball, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed({ SHED_MAX_UPLOAD_MIB: '1' });
let author: Client;
let count = 0;
const fresh = (fields = {}) => author.create(`tool${++count}`, fields);
const versions = async (path: string) => (await author.read(`${path}/revisions`)).items.map((item) => item.version);
const storedFiles = () =>
  readdirSync(shed.dataDir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()).length;

beforeAll(async () => {
  author = await shed.user('author');
});

describe('an upload that names a version', () => {
  test('makes a new revision if the version is unused, and keeps the archive byte for byte', async () => {
    const path = await fresh();
    const archive = tarball(tool('sort', '1.0', { 'run.sh': { content: 'sort', mode: 0o755 } }));
    const revision = await author.publish(path, archive, {
      version: 'spring 2026+β',
      message: 'First',
      sha256: sha256Of(archive),
    });

    expect(revision).toMatchObject({
      version: 'spring 2026+β',
      sha256: sha256Of(archive),
      message: 'First',
      uploader: 'author',
      public: true,
      warnings: [],
    });
    expect(revision.tools).toMatchObject([{ id: 'sort', version: '1.0', path: 'sort.xml' }]);
    expect(revision.requirements).toEqual([{ type: 'package', name: 'coreutils', version: '9.1' }]);
    const url = `${path}/revisions/spring%202026+%CE%B2`;
    expect(await shed.anonymous.bytes(`${url}/archive`)).toEqual(archive);
    expect((await shed.anonymous.read(`${url}/files`)).items).toMatchObject([
      { path: 'run.sh', executable: true, size: 4 },
      { path: 'sort.xml', executable: false },
    ]);
    expect(String(await shed.anonymous.bytes(`${url}/files/run.sh`))).toBe('sort');
  });

  test('gives that revision if it has equal content, however it is packed', async () => {
    const path = await fresh();
    const first = await author.publish(path, tool('sort', '1.0'), { version: 'a' });
    await author.publish(path, tool('sort', '2.0'), { version: 'b' });
    const repacked = gunzipSync(tarball({ ...tool('sort', '1.0'), '.DS_Store': 'x' }, new Date()));

    const { body } = await author.upload(path, repacked, { version: 'a' }).expect(200);
    expect(body).toMatchObject({ version: 'a', sha256: first.sha256, outcome: 'unchanged' });
  });

  test('is refused if it has other content, even one executable bit', async () => {
    const path = await fresh();
    await author.publish(path, tool('sort', '1.0', { run: 'x' }), { version: '1' });
    const other = tool('sort', '1.0', { run: { content: 'x', mode: 0o755 } });
    expect(await refusal(author.upload(path, other, { version: '1' }))).toBe('409 version-exists');
  });

  test('leaves exactly one revision when twenty with different content arrive at once', async () => {
    const path = await fresh();
    const archives = Array.from({ length: 20 }, (_, n) => tarball(tool('sort', '1.0', { n: String(n) })));
    const replies = await Promise.all(archives.map((archive) => author.upload(path, archive, { version: '1.0' })));

    expect(replies.map((reply) => reply.status).sort()).toEqual([201, ...Array(19).fill(409)]);
    expect(await versions(path)).toEqual(['1.0']);
    expect(await author.bytes(`${path}/revisions/1.0/archive`)).toEqual(
      archives[replies.findIndex((reply) => reply.status === 201)],
    );
  });

  test.each(['latest', '.', '..', 'a/b', 'tab\t', 'x'.repeat(101)])('cannot name %j', async (version) => {
    expect(await refusal(author.upload(await fresh(), tool('sort', '1.0'), { version }))).toBe('400 invalid-request');
  });
});

describe('an upload without a version', () => {
  test('gives the tip if it has equal content, with a warning if that is yanked', async () => {
    const path = await fresh();
    await author.publish(path, tool('sort', '1.0'));
    expect((await author.upload(path, tool('sort', '1.0')).expect(200)).body).toMatchObject({
      version: '1.0',
      warnings: [],
    });

    await author.put(`${path}/revisions/1.0/yank`, { reason: 'Sorts backwards' }).expect(200);
    const { body } = await author.upload(path, tool('sort', '1.0')).expect(200);
    expect(body.warnings).toEqual([{ code: 'yanked', message: expect.stringContaining('Sorts backwards') }]);
  });

  test('gives a private revision with equal content, and makes it public if the upload is', async () => {
    const path = await fresh();
    const draft = await author.publish(path, tool('sort', '1.0'), { public: false });
    expect(draft).toMatchObject({ version: '1.0-private1', public: false, changeset: null });
    expect((await author.upload(path, tool('sort', '1.0'), { public: false }).expect(200)).body).toMatchObject({
      version: '1.0-private1',
      public: false,
    });

    const { body } = await author.upload(path, tarball(tool('sort', '1.0'), new Date())).expect(200);
    expect(body).toMatchObject({ version: '1.0', public: true, outcome: 'released', sha256: draft.sha256 });
    expect(await versions(path)).toEqual(['1.0']);
  });

  test('otherwise makes a new revision, also when it goes back to older content', async () => {
    const path = await fresh();
    await author.publish(path, tool('sort', '1.0'));
    await author.publish(path, tool('sort', '1.1'));
    const back = await author.publish(path, tool('sort', '1.0'));

    expect(back).toMatchObject({ version: '1.0-r2', baseVersion: '1.0', rebuild: 2 });
    expect(codes(back)).toEqual(['rebuild', 'not-latest']);
    expect(await author.read(path)).toMatchObject({ tip: '1.0-r2', latest: '1.1' });
  });

  test('takes the highest tool version after macro expansion', async () => {
    const macros = '<macros><token name="@V@">1.2+galaxy10</token></macros>';
    const expanded = toolXml('b', '@V@').replace(
      '<description>',
      '<macros><import>macros.xml</import></macros><description>',
    );
    const revision = await author.publish(await fresh(), {
      ...tool('a', '1.2+galaxy9'),
      'deep/b.xml': expanded,
      'deep/macros.xml': macros,
    });
    expect(revision.version).toBe('1.2+galaxy10');
  });

  test('takes what the files declare where there is no tool, and else counts', async () => {
    const recipe =
      '<tool_dependency><package name="zlib" version="1.2.8"><install version="1.0"/></package></tool_dependency>';
    expect((await author.publish(await fresh({ type: 'package' }), { 'tool_dependencies.xml': recipe })).version).toBe(
      '1.2.8',
    );

    const path = await fresh({ type: 'datatype' });
    for (const text of ['a', 'b']) await author.publish(path, { README: text });
    await author.publish(path, { README: 'c' }, { version: '2.9' });
    await author.publish(path, { README: 'd' });
    expect(await versions(path)).toEqual(['2.10', '2.9', '2', '1']);
  });

  test("leaves the author's next version free when the tool has gone missing", async () => {
    const path = await fresh();
    for (const files of [
      tool('a', '1.0+galaxy0'),
      { 'a.xml': '' },
      tool('a', '1.0+galaxy0'),
      tool('a', '1.0+galaxy1'),
    ]) {
      const { version } = await author.publish(path, files);
      expect((await author.read(path)).latest).toBe(version);
    }
    expect(await versions(path)).toEqual(['1.0+galaxy1', '1.0+galaxy0-r3', '1.0+galaxy0-r2', '1.0+galaxy0']);
  });

  test('never takes a rebuild number below an earlier one', async () => {
    const path = await fresh();
    await author.publish(path, tool('a', '1.0'), { version: '1.0', public: false });
    await author.publish(path, tool('a', '1.0', { n: '1' }));
    await author.delete(`${path}/revisions/1.0`).expect(204);
    expect((await author.publish(path, tool('a', '1.0', { n: '2' }))).version).toBe('1.0-r3');
  });

  test('counts, with a warning, if the tool version cannot be a version here', async () => {
    const revision = await author.publish(await fresh(), tool('sort', '2024/01'));
    expect([revision.version, codes(revision)]).toEqual(['1', ['unusable-version']]);
  });

  test('gets a rebuild number if its version is taken, and names each tool that changed without a bump', async () => {
    const path = await fresh();
    const files = { ...tool('a', '1.2+galaxy0'), ...tool('b', '1.0'), ...tool('c', '1.0') };
    await author.publish(path, files);
    const rebuilt = await author.publish(path, { ...files, 'b.xml': toolXml('b', '1.0', { command: 'false' }) });
    expect(rebuilt.version).toBe('1.2+galaxy0-r2');
    expect(rebuilt.warnings).toMatchObject([{ code: 'rebuild' }, { code: 'tool-not-bumped', path: 'b.xml' }]);

    for (let n = 3; n <= 10; n++) await author.publish(path, { ...files, script: String(n) });
    expect((await author.read(`${path}/revisions/latest`)).version).toBe('1.2+galaxy0-r10');
  });

  test('is refused for a change without a bump, where the installable says so', async () => {
    const path = await fresh({ requireVersionBump: true });
    await author.publish(path, { ...tool('a', '2.0'), ...tool('b', '1.0') });
    const { body } = await author
      .upload(path, { ...tool('a', '2.0'), ...tool('b', '1.0'), 'helper.py': '' })
      .expect(409);
    expect(body).toMatchObject({ code: 'version-not-bumped', errors: [{ path: 'a.xml' }, { path: 'b.xml' }] });
    expect((await author.publish(path, { ...tool('a', '2.0'), ...tool('b', '1.1') })).version).toBe('2.0-r2');
    const changed = { 'a.xml': toolXml('a', '2.0', { command: 'false' }) };
    expect(await refusal(author.upload(path, changed, { version: '3' }))).toBe('409 version-not-bumped');
  });

  test('is stored once when it arrives ten times at once', async () => {
    const path = await fresh();
    const replies = await Promise.all(Array.from({ length: 10 }, () => author.upload(path, tool('sort', '1.0'))));
    expect(replies.map((reply) => reply.status).sort()).toEqual([...Array(9).fill(200), 201]);
  });
});

describe('a refused upload or a dry run', () => {
  const broken = toolXml('sort', '1.0').replace(
    '<description>',
    '<macros><import>gone.xml</import></macros><description>',
  );
  test.each([
    ['a wrong sha256', tool('a', '1'), { sha256: 'f'.repeat(64) }, '422 checksum-mismatch'],
    ['no archive format', Buffer.from('plain text'), {}, '422 invalid-archive'],
    ['an empty file', Buffer.alloc(0), {}, '422 invalid-archive'],
    ['too many bytes', Buffer.alloc(1_100_000), {}, '413 archive-too-large'],
    ['an escaping path', { '../a': '' }, {}, '422 bad-path'],
    ['a missing macro file', { 'sort.xml': broken }, {}, '422 missing-macro-file'],
    ['a missing dependency', tool('a', '1', dependencies('author/gone')), {}, '422 missing-dependency'],
    ['a misspelt field', tool('a', '1'), { pubilc: 'false' }, '400 invalid-request'],
    ['an unexpected file', tool('a', '1'), { other: Buffer.from('x') }, '400 invalid-request'],
    ['a NUL in the message', tool('a', '1'), { message: 'a\0b' }, '400 invalid-request'],
    ['no signature in the signature', tool('a', '1'), { signature: 'hello' }, '422 invalid-signature'],
  ])('with %s leaves nothing', async (_, content, fields, expected) => {
    const path = await fresh();
    const before = storedFiles();
    expect(await refusal(author.upload(path, content, fields))).toBe(expected);
    expect([await versions(path), storedFiles(), readdirSync(join(shed.dataDir, 'tmp'))]).toEqual([[], before, []]);
  });

  test('says what is wrong, where, and what to do', async () => {
    const reply = await author.upload(await fresh(), { 'sort.xml': broken }).expect(422);
    expect(reply.type).toBe('application/problem+json');
    expect(reply.body).toMatchObject({
      status: 422,
      title: expect.any(String),
      advice: expect.stringContaining('Add the file'),
    });
    expect(reply.body.errors).toEqual([
      { code: 'missing-macro-file', path: 'sort.xml', line: 2, message: expect.stringContaining('gone.xml') },
    ]);
  });

  test('reports what would happen, and stores nothing', async () => {
    const path = await fresh();
    await author.publish(path, tool('sort', '1.0'));
    const before = [storedFiles(), await author.read(path), await author.read(`${path}/audit`)];
    const { body } = await author.upload(path, tool('sort', '1.0', { new: 'file' }), { dryRun: true }).expect(200);
    expect(body).toMatchObject({ version: '1.0-r2', outcome: 'created', dryRun: true });
    expect([storedFiles(), await author.read(path), await author.read(`${path}/audit`)]).toEqual(before);
  });

  test('needs a multipart body with an archive', async () => {
    const path = await fresh();
    expect(await refusal(author.post(`${path}/revisions`, { archive: 'x' }))).toBe('400 invalid-request');
    const cut = author.post(`${path}/revisions`).type('multipart/form-data; boundary=b');
    expect(
      await refusal(cut.send('--b\r\nContent-Disposition: form-data; name="archive"; filename="a"\r\n\r\nabc')),
    ).toBe('400 invalid-request');
  });
});
