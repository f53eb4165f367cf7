import { buffer } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { receiveHistory } from '../../src/formats/mercurial/receive-history.js';
import { changegroup, type Delta, type Entry, LOGS } from '../../src/formats/mercurial/changegroup.js';
import { hunkHead } from '../../src/formats/mercurial/delta.js';
import * as nodes from '../../src/formats/mercurial/nodes.js';
import { plainTree } from '../../src/formats/mercurial/plain-tree.js';
import { readChangegroup } from '../../src/formats/mercurial/read-changegroup.js';

const SEEDED = { seed: 7, numRuns: 200 };

/** One changeset that adds one file. */
function historyWith(path: string) {
  const entry = (log: Entry['log'], text: Buffer): [Entry, Delta<Buffer>] => {
    const [parent, head] = [nodes.NULL_NODE, hunkHead({ start: 0, end: 0, length: text.length })];
    return [
      { log, path: log === LOGS.file ? path : '', nodes: nodes.hashNode(parent, text) + parent.repeat(3) },
      { length: head.length + text.length, parts: [head, text] },
    ];
  };
  const file = entry(LOGS.file, Buffer.from('content'));
  const manifest = entry(
    LOGS.manifest,
    nodes.manifestText([{ path, node: file[0].nodes.slice(0, 40), executable: false }]),
  );
  const fields = {
    manifestNode: manifest[0].nodes.slice(0, 40),
    user: 'ada',
    date: new Date(0),
    touchedPaths: [path],
    message: 'Add',
  };
  return buffer(changegroup([entry(LOGS.changeset, nodes.changesetText(fields)), manifest, file]));
}

function receive(bytes: Buffer, maxBytes = 2 ** 31) {
  const source = (async function* () {
    yield bytes;
  })();
  return receiveHistory(
    readChangegroup(source, async () => undefined, maxBytes),
    { changesets: [], files: [] },
    () => undefined,
  );
}

test('a changegroup with any byte changed, or cut short, is refused or gives the same history', async () => {
  const bytes = await historyWith('tool.xml');
  const sound = await receive(bytes);
  expect(sound.files).toMatchObject([{ path: 'tool.xml', number: 0, size: 7 }]);
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), async (at, bits) => {
      const damaged = Buffer.from(bytes);
      damaged[at] ^= bits;
      expect(['corrupt-history', sound]).toContainEqual(await receive(damaged).catch(({ code }) => code));
      await expect(receive(bytes.subarray(0, at))).rejects.toMatchObject({ code: 'corrupt-history' });
    }),
    SEEDED,
  );
  await expect(receive(bytes, 300)).rejects.toMatchObject({ code: 'history-too-large' });
});

test.each(['../up', '/root', 'a/.hg/hgrc', '.HG/x', '.hgsub'])('history with the path %s is refused', async (path) => {
  await expect(receive(await historyWith(path))).rejects.toMatchObject({ code: 'bad-path' });
});

test('a path of any bytes is kept as text that PostgreSQL can store', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(1, 0x61, 0xc3, 0xa9, 0xe9, 0xed, 0xff)), (bytes) => {
      const path = nodes.pathFromBytes(Buffer.from(bytes));
      expect([...nodes.bytesOfPath(path)]).toEqual(bytes);
      expect(path).not.toMatch(/[\0\p{Cs}]/u);
    }),
    SEEDED,
  );
});

test('an archive gets what links point at, and says what it cannot hold', async () => {
  const file = (path: string, sha256 = path) => ({ path, sha256, size: 1, executable: false });
  const link = (path: string, target: string) => ({ ...file(path, target), symlink: true as const });
  const { files, warnings } = await plainTree(
    [
      ...['data/a.txt', 'README', 'readme', '.hgtags', 'back\\slash'].map((path) => file(path)),
      file(nodes.pathFromBytes(Buffer.from('caf\xe9.txt', 'latin1')), 'coffee'),
      ...[link('sub/one', '../data/a.txt'), link('two', 'sub/one'), link('all', 'data/')],
      ...[link('out', '../elsewhere'), link('loop', 'loop')],
    ],
    async (target) => Buffer.from(target),
  );
  expect(Object.fromEntries(files.map(({ path, sha256 }) => [path, sha256]))).toEqual({
    ...Object.fromEntries(['data/a.txt', 'sub/one', 'two', 'all/a.txt'].map((path) => [path, 'data/a.txt'])),
    README: 'README',
    'café.txt': 'coffee',
  });
  expect(warnings.map(({ path }) => path).sort()).toEqual(['back\\slash', 'loop', 'out', 'readme']);
});
