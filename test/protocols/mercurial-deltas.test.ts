import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { sha256Of } from '../../src/formats/files.js';
import { changesetText, hashNode, manifestText } from '../../src/formats/mercurial/nodes.js';
import { importBuilt } from '../support/built.js';
import { eventually } from '../support/host.js';
import { type Files, noise } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { HgClient, NULL } from './mercurial-client.js';

const { BlobStore, blobOf } = await importBuilt('platform/blobs/blob-store');
const { Changeset, ChangesetFile } = await importBuilt('registry/revisions/changesets/changeset.entities');

// Until the last test no job runs, so the clones make the deltas, as they do for a history that a job has not reached.
const SETTINGS = { SHED_CACHE_MIB: '0', SHED_RATE_LIMIT: 'off' };
const shed = useShed({ ...SETTINGS, SHED_RUN_JOBS: 'false' });

const hg = (name: string) => new HgClient(`${shed.running.address}/repos/admin/${name}`);
const hex = (seed: string, length: number) => noise(seed, length / 2).toString('hex');
const edited = (text: string, at: number, news: string) => text.slice(0, at) + news + text.slice(at + 7);

async function publish(name: string, ...history: Files[]) {
  const path = await shed.admin.create(name);
  for (const files of history) await shed.admin.publish(path, files);
  return path;
}

async function cloneOf(name: string) {
  const client = hg(name);
  await client.pull();
  return client;
}

async function blobsReadBy(work: () => Promise<unknown>) {
  const spy = jest.spyOn(shed.running.app.get(BlobStore), 'openUnchecked');
  await work();
  const read = spy.mock.calls.map(([sha256]) => sha256);
  spy.mockRestore();
  return read;
}

const storedBytes = async () => (await shed.sql('SELECT coalesce(sum(length(body)), 0)::int FROM deltas'))[0].coalesce;

describe('a large file that changes a little in each revision', () => {
  const texts = [hex('table', 600_000).replace(/.{60}/g, '$&\r\n')];
  for (let number = 1; number < 8; number++)
    texts.push(edited(texts.at(-1)!, number * 70_001, `edit number ${number}`));
  beforeAll(() => publish('edited', ...texts.map((data) => ({ data }))));

  test('is compared once for clones that come together, and costs little more than one copy to send', async () => {
    let clones: HgClient[] = [];
    const read = await blobsReadBy(async () => (clones = await Promise.all([1, 2, 3].map(() => cloneOf('edited')))));
    // A text is read to be compared, for its delta's bytes, and as the next one's base.
    expect(read.filter((sha256) => sha256 === sha256Of(texts[3]!))).toHaveLength(3);
    for (const clone of clones) {
      expect(clone.checkout().data === texts.at(-1)).toBe(true);
      expect(clone.received).toBeLessThan(1.2 * deflateSync(texts[0]!).length);
    }
  });

  test('is not copied into the database, and only its first text is read for a later clone', async () => {
    expect(await storedBytes()).toBeLessThan(5000);
    expect(await blobsReadBy(() => cloneOf('edited'))).toEqual([sha256Of(texts[0]!)]);
  });

  test('is pulled as deltas, or whole while the text before it is lost', async () => {
    const { changesets } = await cloneOf('edited');
    const readyToPull = async () => {
      const client = hg('edited');
      await client.pull(changesets[6]);
      return async () => {
        const before = client.received;
        await client.pull();
        expect(client.checkout().data === texts.at(-1)).toBe(true);
        return client.received - before;
      };
    };
    const [whileLost, afterwards] = [await readyToPull(), await readyToPull()];
    await shed.sql('TRUNCATE deltas');
    const file = shed.blobPath(sha256Of(texts[6]!));
    const bytes = readFileSync(file);
    rmSync(file);
    expect(await whileLost()).toBeGreaterThan(300_000);
    writeFileSync(file, bytes);
    expect(await afterwards()).toBeLessThan(1000);
  });
});

test('a change that is too large to keep is sent as a delta all the same', async () => {
  const first = hex('kept', 900_000);
  const second = edited(edited(first, 800_000, 'late'), 1000, hex('added', 200_000));
  await publish('grown', { data: first }, { data: second });
  const before = await storedBytes();
  for (const clone of [await cloneOf('grown'), await cloneOf('grown')]) {
    expect(clone.checkout().data === second).toBe(true);
    expect(clone.received).toBeLessThan(1.2 * deflateSync(second).length);
  }
  expect((await storedBytes()) - before).toBeLessThan(1000);
});

describe('a small tool', () => {
  const first = { 'a.txt': hex('a', 9000), 'b.txt': hex('b', 9000) };
  const last = { ...first, 'a.txt': edited(first['a.txt'], 4000, 'changed') };
  const expectClone = async () => expect((await cloneOf('small')).checkout()).toEqual(last);
  beforeAll(async () => {
    await publish('small', first, last);
    await shed.sql('TRUNCATE deltas');
    await expectClone();
  });

  test('is sent from three queries and no blob', async () => {
    expect(await shed.queriesOf(expectClone)).toBeLessThanOrEqual(3);
    expect(await blobsReadBy(expectClone)).toEqual([]);
  });

  test('shares what is stored with another that has the same files', async () => {
    await publish('twin', first, last);
    expect(await blobsReadBy(() => cloneOf('twin'))).toEqual([]);
  });

  test.each([
    ['missing', 'DELETE FROM deltas'],
    ['emptied', "UPDATE deltas SET body = ''"],
    ['cut short', 'UPDATE deltas SET body = substr(body, 1, length(body) - 1)'],
    ['changed', 'UPDATE deltas SET body = set_byte(body, 20, get_byte(body, 20) # 1)'],
    ['mixed up', 'UPDATE deltas own SET body = (SELECT body FROM deltas WHERE key <> own.key LIMIT 1)'],
  ])('clones rightly, and is mended, when its deltas are %s', async (_, damage) => {
    await shed.sql(damage);
    expect(await blobsReadBy(expectClone)).not.toEqual([]);
    expect(await blobsReadBy(expectClone)).toEqual([]);
  });

  test('clones while nothing can be saved', async () => {
    await shed.sql('TRUNCATE deltas; ALTER TABLE deltas ADD CONSTRAINT full_disk CHECK (false)');
    await expectClone();
    await shed.sql('ALTER TABLE deltas DROP CONSTRAINT full_disk');
    await expectClone();
    expect(await blobsReadBy(expectClone)).toEqual([]);
  });
});

test('many files arrive whole over several pages, and only so much of one changeset is kept', async () => {
  const filesOf = (count: number, length: number) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}`, hex(`${index}`, length)]));
  const [first, second] = [filesOf(15, 100_000), filesOf(30, 110_000)];
  await publish('paged', first, second);
  const before = await storedBytes();
  for (let count = 0; count < 2; count++) expect((await cloneOf('paged')).checkout()).toEqual(second);
  const stored = (await storedBytes()) - before;
  expect([stored > 750_000, stored < 1_050_000]).toEqual([true, true]);
});

describe('an imported history', () => {
  const PATHS = ['a', 'b', 'c/d'];
  const step = fc.record({
    parent: fc.nat(),
    merged: fc.option(fc.nat(), { freq: 2 }),
    changes: fc.array(fc.tuple(fc.constantFrom(...PATHS), fc.constantFrom('edit', 'edit', 'back', 'copy', 'remove'))),
  });
  type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;
  type Tree = Record<string, { node: string; content: string }>;

  /** Writes the rows that an import would, for a history that forks and merges anywhere. */
  async function store(name: string, steps: Step[]) {
    await shed.admin.create(name);
    const imported = "UPDATE installables SET imported_from = 'http://localhost' WHERE name = $1 RETURNING id";
    const [{ id: installableId }] = await shed.sql(imported, [name]);
    const made: { node: string; manifestNode: string; tree: Tree }[] = [];
    const [changesets, files, known] = [[] as object[], [] as object[], new Set<string>()];
    const contents = new Set<string>();
    for (const [number, { parent, merged, changes }] of steps.entries()) {
      const above = made[parent % number] ?? { node: NULL, manifestNode: NULL, tree: {} as Tree };
      const other = made.filter((each) => each !== above)[(merged ?? NaN) % (number - 1)];
      const tree = { ...other?.tree, ...above.tree };
      for (const [path, change] of new Map(changes)) {
        const [old, original] = [tree[path], hex(path, 3000)];
        delete tree[path];
        if (change === 'remove') continue;
        const content = change === 'back' ? original : edited(old?.content ?? original, 9 * number, `edit ${number}`);
        const metadata = Buffer.from(
          change === 'copy' ? `\x01\ncopy: e\ncopyrev: ${hex(`${number}`, 40)}\n\x01\n` : '',
        );
        const parent = (change !== 'copy' && old?.node) || NULL;
        const node = hashNode(parent, Buffer.concat([metadata, Buffer.from(content)]));
        tree[path] = { node, content };
        const blob = { sha256: sha256Of(content), size: content.length };
        if (!known.has(node + path)) files.push({ installableId, number, path, node, parent, metadata, ...blob });
        known.add(node + path);
        contents.add(content);
      }
      const manifest = manifestText(
        Object.entries(tree).map(([path, { node }]) => ({ path, node, executable: false })),
      );
      const manifestNode = hashNode(above.manifestNode, manifest, other?.manifestNode);
      const fields = { manifestNode, user: 'ada', date: new Date(0), touchedPaths: PATHS, message: `${number}` };
      const text = changesetText(fields);
      const node = hashNode(above.node, text, other?.node);
      changesets.push({
        ...{ installableId, number, series: number, node, parent: above.node, secondParent: other?.node, text },
        manifestNode,
        ...(!known.has(manifestNode) && {
          manifest,
          manifestParent: above.manifestNode,
          manifestSecondParent: other?.manifestNode,
        }),
      });
      known.add(manifestNode);
      made.push({ node, manifestNode, tree });
    }
    await shed.running.app.get(BlobStore).write([...contents].map((content) => blobOf(Buffer.from(content))));
    await shed.db.transaction(async (tx) => {
      await tx.insert(Changeset, changesets);
      await tx.insert(ChangesetFile, files);
    });
    return made;
  }

  const contentsOf = (tree: Tree) =>
    Object.fromEntries(Object.entries(tree).map(([path, file]) => [path, file.content]));

  test('with forks, merges, copies and files that come back is pulled from any changeset to any later one', async () => {
    const histories = fc.sample(fc.array(step, { minLength: 6, maxLength: 6 }), { seed: 5, numRuns: 4 });
    for (const [index, steps] of histories.entries()) {
      const made = await store(`tangled${index}`, steps);
      for (const [from, start] of made.entries()) {
        for (const end of made.slice(from + 1)) {
          const client = hg(`tangled${index}`);
          await client.pull(start.node);
          await client.pull(end.node);
          expect([client.changesets.at(-1), client.checkout()]).toEqual([end.node, contentsOf(end.tree)]);
        }
      }
    }
  });

  test('whose every log is longer than a page is cloned and pulled', async () => {
    const steps = Array.from({ length: 290 }, (_, number): Step => {
      return { parent: number - 1, merged: null, changes: [['a', number % 50 ? 'back' : 'edit']] };
    });
    const made = await store('long', steps);
    const client = hg('long');
    await client.pull(made[9]!.node);
    await client.pull();
    for (const each of [client, await cloneOf('long')]) expect(each.changesets).toEqual(made.map(({ node }) => node));
  });
});

test('a job makes the deltas of what was published, so that the first clone need not', async () => {
  const path = await publish('prepared', { data: hex('one', 5000) }, { data: hex('two', 5000) });
  await shed.admin.publish(path, { secret: 'not public' }, { public: false });
  await shed.sql(`TRUNCATE deltas;
    DELETE FROM jobs WHERE subject <> (SELECT id FROM installables WHERE name = 'prepared')`);
  await shed.restart(SETTINGS);
  await eventually(async () => (await shed.sql("SELECT FROM jobs WHERE kind = 'deltas'")).length === 0);
  // Each of the two public revisions has a changeset, a manifest and a file.
  expect(await shed.sql('SELECT FROM deltas')).toHaveLength(6);
  expect(await blobsReadBy(() => cloneOf('prepared'))).toEqual([]);
});
