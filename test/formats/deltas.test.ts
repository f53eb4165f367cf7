import { buffer } from 'node:stream/consumers';
import { gzipSync, inflateSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { deltaBytes, deltaLength, type DeltaOptions, findHunks } from '../../src/formats/mercurial/delta.js';
import { deflated, zlibStream } from '../../src/formats/mercurial/zlib-parts.js';
import { patched } from '../protocols/mercurial-client.js';
import { noise } from '../support/packages.js';

fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) });

function textOf(bytes: Buffer, chunkBytes = 5000) {
  return {
    length: bytes.length,
    async *open() {
      for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
    },
  };
}

/** Returns the hunks, once their delta has been seen to give the text. */
async function hunksOf(base: Buffer, text: Buffer, options: DeltaOptions = {}) {
  const hunks = await findHunks(textOf(base), textOf(text, 777), options);
  const delta = await buffer(deltaBytes(hunks, textOf(text)));
  expect(delta).toHaveLength(deltaLength(hunks));
  expect(patched(base, delta, options.wholeLines).equals(text)).toBe(true);
  return hunks;
}

const spliced = (bytes: Buffer, at: number, removed: number, added: Buffer | string) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);

describe('a delta gives the new text', () => {
  const limits = fc.record({
    windowBytes: fc.constantFrom(64, 301, 5000, 1 << 20),
    mostHunks: fc.constantFrom(1, 3, 1000),
  });
  /** Both texts are made of the same few pieces, so that they repeat themselves and each other in any order. */
  const pairsOf = (piece: fc.Arbitrary<Buffer>) => {
    const picks = fc.array(fc.nat(), { maxLength: 40, size: 'max' });
    return fc
      .tuple(fc.array(piece, { minLength: 1 }), picks, picks)
      .map(([pieces, ...texts]) => texts.map((text) => Buffer.concat(text.map((at) => pieces[at % pieces.length]!))));
  };

  test('whatever the bytes, the window and the limit on hunks', async () => {
    const piece = fc
      .tuple(fc.nat(3), fc.constantFrom(1, 2, 33, 2000), fc.oneof(fc.nat(70), fc.nat(2000)))
      .map(([seed, period, length]) => Buffer.alloc(length, noise(`${seed}`, period)));
    await fc.assert(
      fc.asyncProperty(pairsOf(piece), limits, async ([base, text], options) => {
        expect((await hunksOf(base!, text!, options)).length).toBeLessThanOrEqual(options.mostHunks + 1);
      }),
    );
  });

  test('in whole lines, for a manifest', async () => {
    const line = fc
      .tuple(fc.constantFrom('', 'a', 'test-data/'.repeat(9)), fc.nat(3), fc.constantFrom('', 'x'))
      .map(([folder, node, flag]) => Buffer.from(`${folder}file\0${noise(`${node}`, 20).toString('hex')}${flag}\n`));
    await fc.assert(
      fc.asyncProperty(pairsOf(line), limits, async ([base, text], options) => {
        await hunksOf(base!, text!, { ...options, wholeLines: true });
      }),
    );
  });
});

describe('a delta is about as large as the change', () => {
  const SIZE = 200_000;
  const madeOf = (piece: (byte: number, index: number) => string, count: number) =>
    Buffer.from(Array.from(noise('pieces', count), piece).join('')).subarray(0, SIZE);
  const KINDS = {
    'binary data': noise('binary', SIZE),
    'one long line': madeOf((byte) => 'ACGT'[byte % 4]!, SIZE),
    'a table with CRLF': madeOf((byte, row) => `chr1\t${row * 97}\t${byte}\t.\tPASS\tDP=${byte % 9};AF=0.5\r\n`, 7000),
    'a matrix of noughts and ones': madeOf((byte, cell) => `${byte % 2}${cell % 50 ? '\t' : '\n'}`, SIZE / 2),
    'one line over and over': Buffer.alloc(SIZE, 'the same line\n'),
    zeros: Buffer.alloc(SIZE),
  };

  describe.each([1 << 20, 32_768])('through windows of %d bytes', (windowBytes) => {
    test.each(Object.entries(KINDS))('for edits in %s', async (_, base) => {
      const edits = fc.array(fc.tuple(fc.nat(SIZE), fc.nat(200), fc.nat(200)), { maxLength: 8 });
      const property = fc.asyncProperty(edits, async (each) => {
        const text = each.reduce((bytes, [at, cut, put]) => spliced(bytes, at, cut, noise(`${at}`, put)), base);
        expect(deltaLength(await hunksOf(base, text, { windowBytes }))).toBeLessThanOrEqual(each.length * 700);
      });
      await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 8) });
    });

    test('for content that is shifted by more than a window, or moved', async () => {
      const [base, more] = [KINDS['binary data'], noise('more', 100_000)];
      const bytesFor = async (from: Buffer, to: Buffer) => deltaLength(await hunksOf(from, to, { windowBytes }));
      for (const at of [0, 50_001, SIZE]) {
        expect(await bytesFor(base, spliced(base, at, 0, more))).toBeLessThan(more.length + 100);
        expect(await bytesFor(spliced(base, at, 0, more), base)).toBeLessThan(100);
      }
      const moved = Buffer.concat([base.subarray(20_000, 22_000), spliced(base, 20_000, 2000, '')]);
      expect(await bytesFor(base, moved)).toBeLessThan(2100);
    });
  });

  test('and is never larger than the text with one hunk', async () => {
    const table = KINDS['a table with CRLF'];
    for (const [base, text] of [
      [gzipSync(table), gzipSync(spliced(table, 100, 1, 'x'))],
      [table, Buffer.from(String(table).replaceAll('\r', ''))],
      [table, Buffer.from(String(table).split('\n').reverse().join('\n'))],
    ] as const) {
      expect(deltaLength(await hunksOf(base, text))).toBeLessThanOrEqual(text.length + 12);
    }
  });
});

test('a text that fails at its end, as a damaged blob does, gives no delta', async () => {
  const sound = textOf(noise('sound', 3000));
  const damaged = {
    length: 9000,
    async *open() {
      yield noise('sound', 9000);
      throw new Error('damaged');
    },
  };
  await expect(findHunks(sound, damaged, { windowBytes: 1000 })).rejects.toThrow('damaged');
  await expect(findHunks(damaged, sound, { windowBytes: 1000 })).rejects.toThrow('damaged');
  await expect(buffer(deltaBytes([{ start: 0, end: 1, length: 1 }], damaged))).rejects.toThrow('damaged');
});

test('parts that were compressed apart join into a stream that zlib accepts', async () => {
  const part = fc.tuple(fc.constantFrom(0, 1, 255, 256, 6000, 300_000), fc.constantFrom(0, 0xff, 'text'), fc.boolean());
  const property = fc.asyncProperty(fc.array(part, { maxLength: 5 }), async (parts) => {
    const plain = parts.map(([length, fill]) => Buffer.alloc(length, fill));
    const mixed = async function* () {
      for (const [index, bytes] of plain.entries()) yield parts[index]![2] ? await deflated(bytes) : bytes;
    };
    expect(inflateSync(await buffer(zlibStream(mixed()))).equals(Buffer.concat(plain))).toBe(true);
  });
  await fc.assert(property, { numRuns: 40 });
});
