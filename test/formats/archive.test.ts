import { execFileSync } from 'node:child_process';
import { linkSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Header, Pax } from 'tar';
import { packArchive } from '../../src/formats/archive/pack.js';
import { unpackArchive } from '../../src/formats/archive/unpack.js';
import { sha256Of } from '../../src/formats/files.js';
import { DEFAULT_LIMITS } from '../../src/formats/limits.js';
import { XZ, XZ_HEADER, XZ_ZEROS } from '../support/xz.js';

const scratch = mkdtempSync(join(tmpdir(), 'shed-archive-'));
afterAll(() => rmSync(scratch, { recursive: true }));
let spools = 0;

function unpack(bytes: Buffer, limits = {}, chunkSize = 65536) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  return unpackArchive(Readable.from(chunks), join(scratch, `spool${spools++}`), { ...DEFAULT_LIMITS, ...limits });
}

const refusal = (bytes: Buffer, limits = {}) =>
  unpack(bytes, limits).then(
    () => undefined,
    (error) => error,
  );

function entry(path: string, content = '', fields = {}) {
  const body = Buffer.from(content);
  const block = Buffer.alloc(512);
  const long = new Header({ path, size: body.length, type: 'File', mode: 0o644, ...fields }).encode(block);
  const pax = long ? [new Pax({ path }).encode()] : [];
  return Buffer.concat([...pax, block, body, Buffer.alloc(-body.length & 511)]);
}

const tar = (...entries: Buffer[]) => Buffer.concat([...entries, Buffer.alloc(1024)]);

const packable = (path: string, bytes: Uint8Array, executable = false) => ({
  path,
  size: bytes.length,
  executable,
  open: () => Readable.from([Buffer.from(bytes)]),
});

// Compressed with bzip2: a tar with tool.xml holding "<tool/>", and one with 8 MiB of zeros.
const BZIP2 = Buffer.from(
  'QlpoOTFBWSZTWVfs+lkAAHT7gMmAAAhAAeWFAEBgBp5ACAggAFQyiYmmjIAek/VBJIgNGjTJpoH1IDkIJXIQjXrbIlpnigQwMQIvE9hE3EPmd5wtFcQF/WCcMBdJvksySB+LuSKcKEgr9n0sgA==',
  'base64',
);
const BZIP2_ZEROS = Buffer.from(
  'QlpoOTFBWSZTWdVMiqwBAWJboMiAQABVgAAIYgCeEBAAAAggAHUJTKgB6QzUBUpDQDQBzX6SSEAUvIIgDPqmMyrVBCAABAt2Q0QS9VGSlx1m50aL1Pt8VivtQRAH4u5IpwoSGqmRVYA=',
  'base64',
);

describe('unpacking', () => {
  const plain = tar(entry('tool.xml', '<tool/>'));

  test.each([
    ['plain', plain],
    ['gzip', gzipSync(plain)],
    ['gzip in two members', Buffer.concat([gzipSync(plain.subarray(0, 600)), gzipSync(plain.subarray(600))])],
    ['bzip2', BZIP2],
    ['bzip2 padded with zeros', Buffer.concat([BZIP2, Buffer.alloc(500)])],
    ['bzip2 in two streams', Buffer.concat([BZIP2, Buffer.from('425a683917724538509000000000', 'hex')])],
    ['xz', XZ.best],
    [
      'xz in two streams, with padding',
      Buffer.concat([XZ.firstHalf, Buffer.alloc(8), XZ.secondHalf, Buffer.alloc(400)]),
    ],
  ])('reads %s, however it is chunked', async (_, bytes) => {
    for (const chunkSize of [1, 65536]) {
      const archive = await unpack(bytes, {}, chunkSize);
      expect(archive.files).toEqual([{ path: 'tool.xml', size: 7, sha256: sha256Of('<tool/>'), executable: false }]);
      expect(String(await archive.read('tool.xml'))).toBe('<tool/>');
    }
  });

  test('names the extension that fits the content', async () => {
    const archives = await Promise.all([plain, gzipSync(plain), BZIP2, XZ.best].map((bytes) => unpack(bytes)));
    expect(archives.map((archive) => archive.extension)).toEqual(['.tar', '.tar.gz', '.tar.bz2', '.tar.xz']);
  });

  test.each(['ustar', 'pax'])("reads the system tar's %s format with ./ prefixes and hard links", async (format) => {
    const root = join(scratch, format);
    const long = `${'d'.repeat(97)}/${'n'.repeat(60)}`;
    mkdirSync(join(root, 'd'.repeat(97)), { recursive: true });
    writeFileSync(join(root, long), 'long');
    writeFileSync(join(root, 'empty'), '');
    writeFileSync(join(root, 'run.sh'), 'echo', { mode: 0o755 });
    linkSync(join(root, 'run.sh'), join(root, 'same.sh'));
    const archive = await unpack(execFileSync('tar', ['-c', `--format=${format}`, '-f', '-', '-C', root, '.']));
    const found = archive.files.map(async (file) => [
      file.path,
      file.executable,
      String(await archive.read(file.path)),
    ]);
    expect(await Promise.all(found)).toEqual([
      [long, false, 'long'],
      ['empty', false, ''],
      ['run.sh', true, 'echo'],
      ['same.sh', true, 'echo'],
    ]);
  });

  test('reads a GNU long name that the header cuts off at a slash', async () => {
    const path = `${'d'.repeat(97)}/é.txt`;
    const bytes = tar(
      entry('././@LongLink', `${path}\0`, { type: 'NextFileHasLongPath' }),
      entry(path.slice(0, 98), 'x'),
    );
    expect((await unpack(bytes, {}, 1)).files).toMatchObject([{ path, size: 1 }]);
  });

  test('leaves out ignored files, and takes a first name of "BZh9" for a name', async () => {
    const ignored = ['.git/config', 'a/.HG/hgrc', '.DS_Store', 'a/._x', '.shed.yml', '.hgsub', '__MACOSX/x'];
    const link = entry('.git/link', '', { type: 'SymbolicLink', linkpath: 'config' });
    const archive = await unpack(tar(entry('BZh9'), link, ...ignored.map((path) => entry(path)), entry('.gitignore')));
    expect(archive.files.map((file) => file.path)).toEqual(['.gitignore', 'BZh9']);
  });

  test('names every bad path at once', async () => {
    const bad = ['/abs', '../up', '.git/../x', 'C:/x', 'a\\b', 'HG~1/x', '.hg./x', '.h\u200cg/x', 'n'.repeat(256)];
    const error = await refusal(
      tar(
        ...bad.map((path) => entry(path)),
        entry(`${'x'.repeat(120)}\nb`),
        entry('soft', '', { type: 'SymbolicLink', linkpath: 'good' }),
        entry('hard', '', { type: 'Link', linkpath: 'absent' }),
        entry('device', '', { type: 'CharacterDevice' }),
        ...['good', 'twice', './twice', 'Case', 'case', 'é', 'e\u0301', 'Both', 'both/x'].map((path) => entry(path)),
      ),
    );
    expect(error.code).toBe('bad-path');
    expect(error.faults.map((fault) => fault.path)).toEqual([
      ...bad,
      `${'x'.repeat(120)}\\x0ab`,
      ...['soft', 'hard', 'device', 'twice', 'case', 'e\u0301', 'both/x'],
    ]);
  });

  const flipped = gzipSync(plain);
  flipped[flipped.length - 6] ^= 1;

  test.each([
    ['nothing', Buffer.alloc(0), /0 bytes/],
    ['no entries', tar(), /no files/],
    ['only ignored files', tar(entry('.shed.yml')), /no files/],
    ['a zip file', Buffer.from('PK\x03\x04 and so on'), /zip/],
    ['text', Buffer.from('<tool/>\n'.repeat(200)), /not a tar/],
    ['gzip twice', gzipSync(gzipSync(plain)), /not a tar.*holds is compressed with gzip/],
    ['a 7z file', Buffer.from('377abcaf271c0004', 'hex'), /a 7z file/],
    ['zstd', Buffer.from('28b52ffd0458', 'hex'), /compressed with zstd/],
    ['a lone gzip', gzipSync('<tool/>'), /compressed with gzip, and what it holds is one file/],
    ['a cut xz', XZ.best.subarray(0, -1), /xz data is damaged or cut short/],
    ['xz without its second stream', XZ.firstHalf, /tar archive is cut short/],
    ['text after xz', Buffer.concat([XZ.best, Buffer.from('and some other text')]), /xz data is damaged/],
    ['xz that needs too much memory', XZ.hugeDictionary, /dictionary larger than the 64 MiB/],
    ['xz with a filter', XZ.filtered, /filter other than LZMA2/],
    ['a tar cut in a file', plain.subarray(0, 515), /cut short/],
    ['a tar cut between files', plain.subarray(0, 1024), /cut short/],
    ['a cut gzip', gzipSync(plain).subarray(0, -4), /cut short/],
    ['a wrong gzip checksum', flipped, /damaged/],
    ['a cut bzip2', BZIP2.subarray(0, -5), /cut short/],
    ['two joined tars', Buffer.concat([plain, plain]), /joined/],
  ])('refuses %s', async (_, bytes, message) => {
    expect(await refusal(bytes)).toMatchObject({ code: 'invalid-archive', message: expect.stringMatching(message) });
  });

  const link = (path: string) => entry(path, '', { type: 'Link', linkpath: 'a' });
  const extensions = Array(40).fill(new Pax({ comment: 'x'.repeat(400) }).encode());

  test.each([
    ['uploaded bytes', plain, { uploadBytes: 1000 }],
    ['entries', tar(entry('a'), entry('b'), entry('c')), { entries: 2 }],
    ['unpacked bytes', BZIP2_ZEROS, { unpackedBytes: 2 ** 20 }],
    ['xz streams', Buffer.concat([XZ_HEADER, ...Array(8).fill(XZ_ZEROS)]), { unpackedBytes: 2 ** 20 }],
    ['hard links', tar(entry('a', 'x'.repeat(40)), link('b'), link('c')), { unpackedBytes: 100 }],
    ['headers', gzipSync(tar(...extensions, entry('a'))), { unpackedBytes: 100, entries: 2 }],
  ])('counts %s against the limits', async (_, bytes, limits) => {
    expect(await refusal(bytes, limits)).toMatchObject({ code: 'archive-too-large' });
  });

  test.each([plain, gzipSync(plain), BZIP2, XZ.best])(
    'passes on a failure of the source as it is (%#)',
    async (bytes) => {
      const failure = new Error('disk');
      const source = Readable.from(
        (function* () {
          yield bytes.subarray(0, 40);
          throw failure;
        })(),
      );
      await expect(unpackArchive(source, join(scratch, 'failed'), DEFAULT_LIMITS)).rejects.toBe(failure);
    },
  );

  test('stops in 16 GiB of xz, and decodes others at once and afterwards', async () => {
    const bomb = Buffer.concat([XZ.best, ...Array(2 ** 14).fill(XZ_ZEROS)]);
    const whole = Buffer.concat([XZ_HEADER, ...Array(9).fill(XZ_ZEROS)]);
    const outcomes = await Promise.all([bomb, XZ.firstHalf, whole, XZ.filtered, XZ.best].map((each) => refusal(each)));
    expect(outcomes.map((error) => error?.code)).toEqual([
      'invalid-archive',
      'invalid-archive',
      undefined,
      'invalid-archive',
      undefined,
    ]);
  });

  test('names the largest files, or the fullest folder, when it is over a limit', async () => {
    const files = [entry('small', 'x'), entry('data/big', 'x'.repeat(3000)), entry('data/a/mid', 'x'.repeat(2048))];
    const largest = 'found: data/big (2.9 KiB), data/a/mid (2.0 KiB), small (1 byte).';
    expect((await refusal(tar(...files), { unpackedBytes: 4000 })).message).toContain(largest);
    expect((await unpack(tar(...files), { uploadBytes: 6000 }, 512).catch(String)) as string).toContain(largest);
    expect((await refusal(tar(...files), { entries: 2 })).message).toContain('2 were found in data/.');
  });

  test('advises packing afresh where that mends every path, and renaming where it does not', async () => {
    const packing = [entry('a'), entry('./a'), entry('/b'), entry('c', '', { type: 'SymbolicLink', linkpath: 'a' })];
    expect((await refusal(tar(...packing))).advice).toMatch(/^Pack the files afresh/);
    for (const other of [entry('A'), entry('d\\e'), entry('pipe', '', { type: 'FIFO' })]) {
      expect((await refusal(tar(...packing, other))).advice).toMatch(/^Rename or remove/);
    }
  });

  test('answers any damage with the same files or a catalogue error', async () => {
    const damage = fc.tuple(
      fc.constantFrom(gzipSync(plain), BZIP2, XZ.best),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
    );
    await fc.assert(
      fc.asyncProperty(damage, async ([original, at, mask]) => {
        const bytes = Buffer.from(original);
        bytes[at % bytes.length] ^= mask;
        const outcome = await unpack(bytes).then(
          (archive) => archive.files[0].sha256,
          (error) => error.code,
        );
        expect([sha256Of('<tool/>'), 'invalid-archive']).toContain(outcome);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('packing', () => {
  test('gives back what was packed, and the same bytes in any order', async () => {
    const name = fc.string({ unit: fc.constantFrom('a', 'b', ' ', 'é', '日', '='), minLength: 1, maxLength: 80 });
    const file = fc.tuple(
      fc.array(name, { minLength: 1, maxLength: 3 }),
      fc.uint8Array({ maxLength: 1100, size: 'max' }),
      fc.boolean(),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 5 }), async (specs) => {
        const files = specs.map(([names, bytes, executable], at) =>
          packable(`${at}${names.join('/')}`, bytes, executable),
        );
        const packed = await buffer(packArchive(files));
        expect(await buffer(packArchive(files.toReversed()))).toEqual(packed);
        expect((await unpack(packed)).files).toEqual(
          files.map(({ path, size, executable }, at) => ({ path, size, executable, sha256: sha256Of(specs[at][1]) })),
        );
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('is read by the system tar, long and non-ASCII names included', async () => {
    const path = `données/${'n'.repeat(200)}.txt`;
    const root = mkdtempSync(join(scratch, 'out'));
    execFileSync('tar', ['-xzf', '-', '-C', root], {
      input: await buffer(packArchive([packable(path, Buffer.from('hi'))])),
    });
    expect(readFileSync(join(root, path), 'utf8')).toBe('hi');
  });

  test('holds no time, owner or system of its own', async () => {
    const packed = await buffer(packArchive([packable('a', Buffer.from('x'), true)]));
    expect(packed.toString('hex', 4, 10)).toBe('000000000003');
    const header = new Header(gunzipSync(packed));
    expect(header).toMatchObject({ uid: 0, gid: 0, uname: '', mode: 0o755 });
    expect(header.mtime?.toISOString()).toBe('2000-01-01T00:00:00.000Z');
  });

  test('fails when a file changes size', async () => {
    const packed = packArchive([{ ...packable('a', Buffer.from('x')), size: 2 }]);
    await expect(buffer(packed)).rejects.toMatchObject({ code: 'file-error' });
  });
});
