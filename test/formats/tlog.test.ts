import { createHash } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { headOf, readKey, Signer } from '../../src/formats/tlog/checkpoint.js';
import {
  digestOfPins,
  isReuse,
  readEntry,
  readPinEntries,
  writeEntries,
  writeEntry,
} from '../../src/formats/tlog/entries.js';
import { pathOfTile, readBundle, tileAt, writeBundle } from '../../src/formats/tlog/tiles.js';
import { leafHash, type ReadTile, Tree, verifiedTree } from '../../src/formats/tlog/tree.js';

const SEEDED = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 60) };
const LEAVES = Array.from({ length: 800 }, (_, number) => leafHash(`entry ${number}`));

/** This is the definition of RFC 6962, which knows nothing of tiles. */
function plainRoot(hashes: Buffer[]): Buffer {
  if (hashes.length <= 1) return hashes[0] ?? createHash('sha256').digest();
  const split = 2 ** Math.ceil(Math.log2(hashes.length) - 1);
  const sides = [hashes.slice(0, split), hashes.slice(split)].map(plainRoot);
  return createHash('sha256')
    .update(Buffer.concat([Buffer.of(1), ...sides]))
    .digest();
}

const readTile: ReadTile = async ({ level, index, width }) => {
  const span = 256 ** level;
  const starts = Array.from({ length: width }, (_, place) => (index * 256 + place) * span);
  return Buffer.concat(starts.map((start) => plainRoot(LEAVES.slice(start, start + span))));
};

describe('a tree', () => {
  const sizes = fc.oneof(fc.integer({ min: 1, max: 800 }), fc.constantFrom(1, 255, 256, 257, 512, 513));

  test('gives the root of every earlier size', () =>
    fc.assert(
      fc.asyncProperty(sizes, fc.nat(), async (size, draw) => {
        const earlier = draw % (size + 1);
        expect(await new Tree(size, readTile).root(earlier)).toEqual(plainRoot(LEAVES.slice(0, earlier)));
      }),
      SEEDED,
    ));

  test('gives no hash from a tile with one wrong bit, or with a wrong length', () =>
    fc.assert(
      fc.asyncProperty(sizes, fc.nat(), fc.nat(), fc.boolean(), async (size, draw, bit, isCut) => {
        const number = draw % size;
        const spoilt: ReadTile = async (tile) => {
          const bytes = Buffer.from(await readTile(tile));
          if (tile.level !== 0 || tile.index !== number >> 8) return bytes;
          if (isCut) return bytes.subarray(32);
          bytes[bit % bytes.length]! ^= 1;
          return bytes;
        };
        const read = async (tiles: ReadTile) =>
          (
            await verifiedTree({ size, root: plainRoot(LEAVES.slice(0, size)) }, tiles, () => new Error('Refused'))
          ).hashesAt(0, number);
        expect(await read(readTile)).toEqual(LEAVES[number]);
        await expect(read(spoilt)).rejects.toThrow('Refused');
      }),
      SEEDED,
    ));
});

describe('a tile', () => {
  test.each([
    ['0/000', { level: 0, index: 0, width: 256 }],
    ['2/x001/x234/067.p/8', { level: 2, index: 1_234_067, width: 8 }],
    ['entries/x001/000.p/255', { level: 'entries', index: 1000, width: 255 }],
  ] as const)('has the path %s', (path, tile) => {
    expect([pathOfTile(tile), tileAt(path)]).toEqual([path, tile]);
  });

  test.each(['00/000', '0/0', '0/x000/001', '0/001/002', '0/000.p/0', '0/000.p/08', '0/000.p/256', '0/000/', '-1/000'])(
    'has no second spelling such as %s',
    (path) => expect(tileAt(path)).toBeUndefined(),
  );

  test('of entries counts bytes, not characters', () => {
    expect(writeBundle(['ü', ''])).toEqual(Buffer.from([0, 2, 0xc3, 0xbc, 0, 0]));
    expect(readBundle(writeBundle(['ü', '', 'x']))).toEqual(['ü', '', 'x']);
  });
});

describe('a checkpoint', () => {
  const [signer, head] = [new Signer('shed.example.org/tlog'), { size: 3, root: LEAVES[0]! }];
  const { key, checkpoint } = signer.sign(head);

  test('opens with its key, whoever else has signed it', () => {
    const witness = new Signer('witness.example.org').sign(head).checkpoint.split('\n').at(-2);
    expect(headOf({ key, checkpoint: `${checkpoint}${witness}\n` })).toEqual(head);
    expect(Signer.from(signer.secret)!.sign(head)).toEqual({ key, checkpoint });
  });

  test('does not open with another key of the same name, or once it is changed', () => {
    expect(headOf({ key: new Signer(signer.name).key, checkpoint })).toBeUndefined();
    for (const changed of [
      checkpoint.replace('\n3\n', '\n4\n'),
      checkpoint.replace('\n\n', '\nmore\n\n'),
      checkpoint.split('—')[0]!,
      '',
    ]) {
      expect(headOf({ key, checkpoint: changed })).toBeUndefined();
    }
  });

  test('has a key and a secret in which damage shows', () => {
    expect(readKey(key.replace('shed', 'shad'))).toBeUndefined();
    expect(Signer.from(signer.secret.replace(/.$/, (last) => (last === 'A' ? 'B' : 'A')))).toBeUndefined();
  });
});

describe('an entry', () => {
  const hashes = { changeset: 'c'.repeat(40), sha256: 'a'.repeat(64), content: 'b'.repeat(64), pins: digestOfPins([]) };
  const entry = { kind: 'revision', owner: 'lab', name: 'sort', version: '1.0 β+galaxy0', ...hashes } as const;

  test('has these bytes for good', () => {
    expect(writeEntry(entry)).toBe(`galaxy-shed revision
owner lab
name sort
version 1.0 β+galaxy0
changeset cccccccccccccccccccccccccccccccccccccccc
sha256 aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa
content bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb
pins e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855
`);
    const pins = ['b', 'a', 'b'].map((name) => ({ owner: 'lab', name, version: '1' }));
    expect(digestOfPins(pins)).toBe(createHash('sha256').update('lab/a@1\nlab/b@1\n').digest('hex'));
  });

  test('may gain a field, but neither lack one nor have one twice', () => {
    expect(readEntry(`${writeEntry(entry)}later field\n`)).toEqual(entry);
    expect(readEntry(`${writeEntry(entry)}version 2\n`)).toBeUndefined();
    expect(readEntry(writeEntry({ ...entry, sha256: undefined }))).toBeUndefined();
  });

  test('reuses a lost version unless it has the content that is known of that', () => {
    const [whole, bare] = [
      { ...entry, kind: 'lost', changeset: 'd'.repeat(40) },
      { kind: 'lost', owner: 'lab', name: 'sort', version: entry.version },
    ] as const;
    const verdicts = [
      [],
      [whole],
      [bare],
      [bare, whole],
      [{ ...whole, pins: 'other' }],
      [{ ...bare, version: '2' }],
    ].map((losses) => isReuse(entry, losses));
    expect(verdicts).toEqual([false, false, true, false, true, false]);
  });

  test('cannot be given a line by its text', () => {
    const restart = { kind: 'restart', previous: 'key', time: 'now', reason: 'One\nprevious other' } as const;
    expect(readEntry(writeEntry(restart))).toEqual({ ...restart, reason: 'One previous other' });
  });

  test('is read from a file after one that was cut short', () => {
    const text = writeEntries([entry]);
    expect(readPinEntries(`${text.slice(0, -20)}\n\n${text}`)).toEqual([entry]);
  });
});
