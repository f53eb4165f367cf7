import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { sha256Of } from '../../src/formats/files.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { type Files, noise } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { readTree, type Tree, useHg, verify } from './support/mercurial.js';
import { clients, oldMercurial } from './support/python.js';

// Names that Mercurial's store has to encode, that sort differently by locale, or that change from file to folder.
const PATHS = [
  'a',
  'a/b',
  'a.b',
  'a-b',
  'B',
  'x.i/y',
  'x.d',
  'aux',
  'with space ',
  '.hgignore',
  '-r',
  'é',
  'Ａ/😀',
  '~_%',
];
const CONTENTS = ['', 'x', '\x01', '\x01\n', '\x01\ncopy: a\n\x01\nx', '\x01\ncensored: x\n\x01\n', 'a\r\nb\n', '\0'];

const randomFile = fc.record({
  content: fc
    .oneof(fc.constantFrom(...CONTENTS), fc.uint8Array({ maxLength: 300, size: 'max' }))
    .map((content) => Buffer.from(content)),
  executable: fc.boolean(),
});
const randomStep = fc.record({
  // Null removes the file. A step may change nothing.
  changes: fc.array(fc.tuple(fc.constantFrom(...PATHS), fc.option(randomFile, { freq: 3 })), { maxLength: 6 }),
  message: fc.string({ unit: 'grapheme' }),
  public: fc.constantFrom(true, true, true, false),
  pull: fc.boolean(),
});

function applyChanges(before: Tree, changes: [string, Tree[string] | null][]): Tree {
  const tree = { ...before };
  for (const [path, file] of changes) {
    for (const other of Object.keys(tree)) {
      if (`${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`)) delete tree[other];
    }
    if (file) tree[path] = file;
  }
  return Object.keys(tree).length > 0 ? tree : before;
}

const filesOf = (tree: Tree): Files =>
  Object.fromEntries(
    Object.entries(tree).map(([path, { content, executable }]) => [
      path,
      { content, mode: executable ? 0o755 : 0o644 },
    ]),
  );

describe.each([
  { release: '6.3', environment: oldMercurial, seed: 63 },
  { release: '7.2', environment: clients, seed: 72 },
])('hg $release', ({ release, environment, seed }) => {
  const shed = useShed({ SHED_RATE_LIMIT: 'off' });
  const hg = useHg(environment);
  const command = (cwd: string, ...args: string[]) => environment.attempt('hg', args, { cwd });
  let author: Client;
  let count = 0;

  beforeAll(async () => {
    expect(await hg('version', '--quiet')).toContain(`(version ${release}.`);
    author = await shed.user('author');
  });

  /** Each revision has one file, `file`, which starts with its number. */
  async function repository(revisions: number) {
    const name = `repository${++count}`;
    const path = await author.create(name);
    const publish = (number: number) => author.publish(path, { file: `${number} ${name}` }, { version: `v${number}` });
    const changesets: string[] = [];
    for (let number = 0; number < revisions; number++) changesets.push((await publish(number)).changeset);
    return { path, publish, changesets, url: `${shed.url}/repos/author/${name}` };
  }
  const checkedOut = (folder: string) => Number.parseInt(readFileSync(join(folder, 'file'), 'utf8'));

  test('the commands that Galaxy runs give the changeset that it names, and none after it', async () => {
    const { url, changesets } = await repository(4);
    const cwd = tempFolder();
    const run = async (...args: string[]) => (await environment.run('hg', args, { cwd })).stdout;
    await run('clone', '--stream', '-r', '0', url, '.');
    expect(checkedOut(cwd)).toBe(0);
    await run('pull', '-r', '1', `${url}/`);
    await run('pull', '-r', changesets[2]!, url);
    await run('update', '-r', '2');
    expect(checkedOut(cwd)).toBe(2);
    expect(await run('log', '-r', '0:', '-T', '{node|short} {phase} {user} {desc}\n')).toBe(
      changesets
        .slice(0, 3)
        .map((id, number) => `${id} public author v${number}\n`)
        .join(''),
    );
    await verify(hg, cwd);
  });

  test.each([[[]], [['--stream']], [['-b', 'default']], [['-r', 'tip']]])('clone %j gives the tip', async (flags) => {
    const folder = tempFolder();
    await hg('clone', ...flags, (await repository(2)).url, folder);
    expect(checkedOut(folder)).toBe(1);
    expect(await hg('pull', '-R', folder)).toContain('no changes found');
  });

  test('identify and incoming show what is new', async () => {
    const { url, changesets } = await repository(2);
    const folder = tempFolder();
    await hg('clone', '-r', '0', url, folder);
    expect(await hg('identify', url)).toBe(`${changesets[1]}\n`);
    expect(await hg('incoming', '-R', folder, '--quiet', '-T', '{node|short}')).toBe(changesets[1]);
  });

  test('an installable with no public revision is an empty repository', async () => {
    const { url, path } = await repository(0);
    await author.publish(path, { file: 'secret' }, { public: false });
    const folder = tempFolder();
    await hg('clone', url, folder);
    expect([readTree(folder), await hg('log', '-R', folder)]).toEqual([{}, '']);
  });

  test('a file of many megabytes arrives whole', async () => {
    const { url, path } = await repository(0);
    const content = randomBytes(20 << 20);
    await author.publish(path, { file: content });
    const folder = tempFolder();
    await hg('clone', url, folder);
    expect(readFileSync(join(folder, 'file')).equals(content)).toBe(true);
  });

  test('deltas of text, binary data and a long manifest are pulled one by one, or cloned, and verify', async () => {
    const { url, path } = await repository(0);
    const [follower, late] = [tempFolder(), tempFolder()];
    await hg('clone', url, follower);
    const table = noise('table', 200_000).toString('hex').replace(/.{50}/g, '$&\r\n');
    const others = Array.from({ length: 30 }, (_, index) => [`test-data/${'long_'.repeat(9)}${index}`, `${index}`]);
    for (const number of [0, 1, 2, 1]) {
      const files = {
        ...Object.fromEntries(others.filter((_, index) => index % 7 !== number)),
        table: table.slice(number * 99).replaceAll(`ab${number}`, 'changed'),
        binary: noise('binary', 9000).fill(number, 4000, 4010),
        marked: `${number === 1 ? '\x01\n' : ''}${table.slice(0, 500)}`,
      };
      await author.publish(path, files);
      await hg('pull', '--update', '-R', follower);
      const checkout = Object.entries(readTree(follower)).map(([name, { content }]) => [name, sha256Of(content)]);
      const uploaded = Object.entries<string | Buffer>(files).map(([name, content]) => [name, sha256Of(content)]);
      expect(checkout.sort()).toEqual(uploaded.sort());
    }
    await hg('clone', url, late);
    for (const folder of [follower, late]) await verify(hg, folder);
  });

  test('a quarantined changeset cannot be cloned or pulled, but the one after it can', async () => {
    const { url, path, publish, changesets } = await repository(2);
    const [earlier, later] = [tempFolder(), tempFolder()];
    await hg('clone', url, earlier);
    await shed.admin.put(`${path}/revisions/v1/quarantine`, { reason: 'Steals keys' }).expect(200);
    await expect(hg('clone', '-r', '1', url, tempFolder())).rejects.toThrow('is quarantined: Steals keys');
    await hg('clone', url, later);
    expect(checkedOut(later)).toBe(0);
    await expect(hg('pull', '-R', later, '-r', changesets[1]!)).rejects.toThrow('is quarantined');
    expect(await hg('pull', '-R', earlier)).toContain('no changes found');

    await publish(2);
    for (const folder of [earlier, later]) {
      await hg('pull', '--update', '-R', folder);
      await verify(hg, folder);
      expect(checkedOut(folder)).toBe(2);
    }
  });

  test('a push is told how to publish, and a clone with many commits of its own can still pull', async () => {
    const { url, path, publish } = await repository(1);
    const folder = tempFolder();
    await hg('clone', url, folder);
    for (let number = 0; number < 220; number++) {
      writeFileSync(join(folder, 'file'), randomBytes(number === 0 ? 5 << 20 : 8));
      await hg('commit', '-R', folder, '-u', 'author', '-m', `Local ${number}`);
    }
    const push = await command(folder, 'push');
    expect(push.output).toMatch(/takes no pushes[^]*shed publish \. --owner author[^]*planemo shed_update/);
    expect(push.status).not.toBe(0);
    expect((await author.read(`${path}/revisions`)).total).toBe(1);

    await publish(1);
    expect(await hg('pull', '-R', folder)).toContain('added 1 changesets');
  });

  test('random histories clone, pull and verify, and each changeset checks out as it was uploaded', async () => {
    const property = fc.asyncProperty(
      fc.array(randomStep, { minLength: 2, maxLength: 9 }),
      fc.nat(),
      async (steps, pick) => {
        const { url, path } = await repository(0);
        const [follower, late] = [tempFolder(), tempFolder()];
        await hg('clone', url, follower);
        const published: { tree: Tree; changeset: string }[] = [];
        let tree: Tree = { B: { content: Buffer.from('first'), executable: false } };
        for (const [index, { changes, pull, ...fields }] of steps.entries()) {
          tree = applyChanges(tree, changes);
          const isPublic = fields.public || index === 0;
          const { changeset } = await author.publish(path, filesOf(tree), {
            ...fields,
            public: isPublic,
            version: `${index}`,
          });
          if (isPublic) published.push({ tree, changeset });
          if (pull) await hg('pull', '-R', follower);
        }

        await hg('pull', '-R', follower);
        await verify(hg, follower);
        expect(await hg('log', '-R', follower, '-r', '0:', '-T', '{node|short} ')).toBe(
          published.map(({ changeset }) => `${changeset} `).join(''),
        );
        for (const [number, { tree }] of published.entries()) {
          await hg('update', '-R', follower, '-r', `${number}`);
          expect(readTree(follower)).toEqual(tree);
        }
        const number = pick % published.length;
        await hg('clone', '--stream', '-r', `${number}`, url, late);
        await verify(hg, late);
        expect(readTree(late)).toEqual(published[number]!.tree);
      },
    );
    await fc.assert(property, { seed, numRuns: 25 });
  }, 300_000);

  test('an unknown repository and a closed shed give a short message', async () => {
    const unknown = await command(tempFolder(), 'clone', `${shed.url}/repos/author/absent`);
    expect(unknown.output).toBe('abort: HTTP Error 404: There is no installable author/absent.\n');
    const { url } = await repository(1);
    await shed.restart({ SHED_REQUIRE_LOGIN: 'true' });
    const clone = (password?: string) =>
      command(tempFolder(), 'clone', password ? url.replace('://', `://anyone:${password}@`) : url);
    expect((await clone()).output).toBe(`abort: http authorization required for ${url}\n`);
    expect((await clone('shed_wrong')).output).toMatch(/^abort: .*authorization failed: The token was not issued/);
    expect(await clone(author.token)).toMatchObject({ status: 0 });
  });
});
