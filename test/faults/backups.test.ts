import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { BLOCK } from '../../src/formats/archive/tar-entries.js';
import { populate, revisionsOf, Site } from '../admin/support.js';
import { tempFolder } from '../support/folders.js';
import { tool } from '../support/packages.js';
import { until } from './support.js';

const SEED = Number(process.env.FAULT_SEED ?? 1);
let origin: Site, small: Buffer, file: string, revisions: object;

beforeAll(async () => {
  origin = await (await Site.external()).start();
  await populate(origin.admin);
  small = readFileSync((await origin.backUp()).file);
  // More blobs than a restore stores at once.
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, number) => [`file${number}`, randomBytes(2000)]));
  await origin.admin.publish(await origin.admin.create('many'), tool('many', '1', files));
  revisions = await revisionsOf(origin.admin);
  ({ file } = await origin.backUp());
});

test.each([
  ['an external', () => Site.external()],
  ['the embedded', async () => new Site()],
])('a restore into %s database that is killed cannot be served, and can be run again', async (_, newSite) => {
  const site = await newSite();
  const pipe = join(tempFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const restoring = site.cli.start(['admin', 'restore', pipe]);
  const input = createWriteStream(pipe).on('error', () => undefined);
  input.write(readFileSync(file).subarray(0, -10_000));
  const blobs = join(site.dataDir, 'blobs');
  await until('blobs have been stored', () => existsSync(blobs) && readdirSync(blobs).length > 20);
  restoring.kill('SIGKILL');
  await once(restoring, 'exit');
  input.destroy();

  await expect(site.start()).rejects.toThrow('has not finished. If it was interrupted, run it again');
  await site.cli.ok(['admin', 'restore', file]);
  expect(await revisionsOf((await site.start()).admin)).toEqual(revisions);
  expect(await site.check()).toMatchObject({ damage: [], unused: { count: 0 } });
  expect(readdirSync(join(site.dataDir, 'tmp'))).toEqual([]);
});

test('a backup that is interrupted leaves the earlier one, and nothing else', async () => {
  const folder = tempFolder();
  writeFileSync(join(folder, 'shed.tar'), small);
  const blocker = await origin.connect();
  await blocker.query('BEGIN; LOCK signatures');
  const backup = origin.cli.start(['admin', 'backup', join(folder, 'shed.tar')]);
  await until('it has begun to write', () => readdirSync(folder).length === 2);
  backup.kill('SIGINT');
  await once(backup, 'exit');
  await blocker.end();
  expect(readdirSync(folder)).toEqual(['shed.tar']);
  expect(readFileSync(join(folder, 'shed.tar')).equals(small)).toBe(true);
});

/** A tar header's checksum is the same number whether a zero or a space leads it. */
function padsChecksum(tar: Buffer, place: number) {
  const [checksumAt, magicAt, start] = [148, 257, place - (place % BLOCK)];
  const isHeader = tar.toString('latin1', start + magicAt, start + BLOCK).startsWith('ustar');
  return isHeader && place === start + checksumAt && tar[place] === 0x20;
}

test(`a backup with any one bit flipped is refused (seed ${SEED})`, async () => {
  const site = await Site.external();
  const damaged = join(tempFolder(), 'shed.tar');
  // Not the padding, nor the white space in end.json, which mean nothing.
  const places = [...small.keys()].filter((place) => small[place]! > 0x20);
  const flips = fc.noBias(fc.tuple(fc.nat(places.length - 1), fc.nat(7)));
  for (const [index, bit] of fc.sample(flips, { numRuns: Number(process.env.FAULT_FLIPS ?? 30), seed: SEED })) {
    const bytes = Buffer.from(small);
    bytes[places[index]!] ^= 1 << bit;
    if (padsChecksum(bytes, places[index]!)) continue;
    writeFileSync(damaged, bytes);
    const outcome = await site.restore(damaged).catch((error) => error);
    const around = bytes.toString('latin1', places[index]! - 20, places[index]! + 20);
    expect([around, outcome.code === 'invalid-backup' || outcome]).toEqual([around, true]);
  }
}, 600_000);
