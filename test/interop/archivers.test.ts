// One directory, packed by each real archiver, is one content.
import { execFileSync } from 'node:child_process';
import { linkSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const FILES = tool('sort', '1.0', {
  'run me.sh': { content: 'sort "$1"\n', mode: 0o755 },
  'test-data/Größe à 日本.txt': 'Accents\n',
  'test-data/empty': '',
  [`test-data/${'a folder with a long name/'.repeat(4)}input.txt`]: 'Fits the two fields of ustar\n',
  [`test-data/${'long-ñ-'.repeat(25)}.txt`]: 'Needs an extended header\n',
});
/** What macOS adds. */
const LITTER = { '._sort.xml': '\0\x05\x16\x07', 'test-data/._empty': '\0\x05\x16\x07', '.DS_Store': '\0' };

const shed = useShed();
let ada: Client;
let path: string;
let directory: string;
let first: { version: string };

function pack(command: string) {
  const out = join(tempFolder(), 'packed');
  const env = { PATH: process.env.PATH, HOME: tempFolder(), LC_ALL: 'C.UTF-8', OUT: out };
  execFileSync('sh', ['-ec', command], { cwd: directory, env, stdio: 'pipe' });
  return out;
}

beforeAll(async () => {
  directory = writeFiles({ ...FILES, ...LITTER });
  linkSync(join(directory, 'run me.sh'), join(directory, 'hard link.sh'));
  pack('git init -q; git add .; git -c user.name=Test -c user.email=test@example.org commit -qm Add');
  ada = await shed.user('ada');
  path = await ada.create('sorter');
  first = await ada.publish(path, readFileSync(pack('tar -czf "$OUT" *')));
});

test('the files are those of the directory', async () => {
  const { items } = await ada.read(`${path}/revisions/1.0/files`);
  expect(items.map((file) => file.path).sort()).toEqual([...Object.keys(FILES), 'hard link.sh'].sort());
  expect(items.filter((file) => file.executable).map((file) => file.path)).toEqual(['hard link.sh', 'run me.sh']);
  expect(String(await ada.bytes(`${path}/revisions/1.0/files/run%20me.sh`))).toBe('sort "$1"\n');
});

const python = (mode: string, format: string) =>
  `python3 -c 'import os, tarfile\nwith tarfile.open(os.environ["OUT"], "${mode}", format=tarfile.${format}) as t: t.add(".")'`;

test.each([
  'tar -cf "$OUT" .',
  'tar --format=oldgnu -czf "$OUT" ./*',
  'tar --format=pax --xattrs -cjf "$OUT" .',
  'tar --hard-dereference --blocking-factor=1 --label=tools -czf "$OUT" .',
  'LC_ALL=C tar --format=pax -czf "$OUT" .',
  'bsdtar -czf "$OUT" .',
  'bsdtar -czf - . | cat > "$OUT"',
  'bsdtar -cjf - . | cat > "$OUT"',
  'bsdtar -cJf - . | cat > "$OUT"',
  'bsdtar --format=pax -cf "$OUT" .',
  'bsdtar --format=gnutar -cjf "$OUT" .',
  'git archive HEAD > "$OUT"',
  'git archive --format=tar.gz --prefix=./ HEAD > "$OUT"',
  python('w:gz', 'PAX_FORMAT'),
  python('w:bz2', 'GNU_FORMAT'),
  python('w:xz', 'PAX_FORMAT'),
  python('w|gz', 'DEFAULT_FORMAT'),
])('%s repeats the first upload', async (command) => {
  const { body } = await ada.upload(path, readFileSync(pack(command))).expect(200);
  expect(body).toMatchObject({ outcome: 'unchanged', version: first.version });
});

test('the shed command packs the same content, and sends a tarball of it as it is', async () => {
  for (const source of [directory, pack('bsdtar -czf "$OUT" .')]) {
    expect(await new Cli(ada).json(['publish', source, '--name', 'sorter'])).toMatchObject([{ status: 'unchanged' }]);
  }
});

test('a leading directory is kept, and the tool is found below it', async () => {
  const archive = readFileSync(pack('git archive --prefix=sorter-1.0/ HEAD > "$OUT"'));
  const { body } = await ada.upload(path, archive, { dryRun: true }).expect(200);
  expect(body.tools).toMatchObject([{ id: 'sort', path: 'sorter-1.0/sort.xml' }]);
});

test.each([
  ['git archive --format=zip HEAD > "$OUT"', 'a zip file'],
  ['bsdtar --format=7zip -cf "$OUT" sort.xml', 'a 7z file'],
  ['bsdtar --zstd -cf "$OUT" .', 'compressed with zstd'],
  ['bsdtar --lzma -cf "$OUT" .', 'compressed with lzma'],
  ['bsdtar --format=raw -cJf "$OUT" sort.xml', 'compressed with xz, and what it holds is one file'],
  ['bsdtar --format=cpio -czf "$OUT" sort.xml', 'a cpio file'],
  ['gzip < sort.xml > "$OUT"', 'compressed with gzip, and what it holds is one file'],
])('%s is refused as what it is', async (command, cause) => {
  const archive = pack(command);
  expect((await ada.upload(path, readFileSync(archive)).expect(422)).body.detail).toContain(cause);
  const { stdout, stderr } = await new Cli(ada).run(['publish', archive, '--name', 'sorter']);
  expect(stdout + stderr).toContain(cause);
});
