import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { sha256OfStream } from '../formats/archive/loose-files.js';
import { type UnpackedArchive, unpackArchive } from '../formats/archive/unpack.js';
import { DEFAULT_LIMITS, type Limits } from '../formats/limits.js';
import { formatName, type RevisionName } from '../formats/names.js';
import { type PinnedRevision, readSuiteManifest, SUITE_MANIFEST_PATH } from '../formats/suite-manifest.js';
import { ShedError } from '../platform/errors/shed-error.js';
import { type Client, revisionRoute } from './client.js';

/** A shed may allow more than the defaults, so the command only guards its own machine. */
export const LOCAL_LIMITS: Limits = {
  uploadBytes: 64 * DEFAULT_LIMITS.uploadBytes,
  unpackedBytes: 64 * DEFAULT_LIMITS.unpackedBytes,
  entries: 50 * DEFAULT_LIMITS.entries,
  parsedFileBytes: 8 * DEFAULT_LIMITS.parsedFileBytes,
  macroNodes: 8 * DEFAULT_LIMITS.macroNodes,
};

/** Saves a revision's archive at `path`, and checks its sha256. */
export async function downloadArchive(
  client: Client,
  revision: RevisionName & { sha256: string; size: number },
  path: string,
  signal?: AbortSignal,
): Promise<void> {
  const mismatch = (what: string): ShedError =>
    new ShedError('checksum-mismatch', `The archive of ${formatName(revision)} ${what}.`);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of client.download(`${revisionRoute(revision)}/archive`, signal)) {
      size += chunk.length;
      if (size > revision.size) throw mismatch(`is longer than ${revision.size} bytes`);
      yield chunk;
    }
  }
  await pipeline(bytes(), createWriteStream(path));
  const found = await sha256OfStream(createReadStream(path));
  if (found !== revision.sha256) throw mismatch(`has the sha256 ${found}, not ${revision.sha256}`);
}

export function openArchive(path: string, spoolPath: string): Promise<UnpackedArchive> {
  return unpackArchive(createReadStream(path), spoolPath, LOCAL_LIMITS);
}

/** A suite's sha256 and signatures cover its manifest, so what the shed says of its members must agree with that. */
export async function checkManifest(
  suite: RevisionName,
  archive: UnpackedArchive,
  members: readonly PinnedRevision[],
): Promise<void> {
  const present = archive.files.some((file) => file.path === SUITE_MANIFEST_PATH);
  const manifest = present ? readSuiteManifest(await archive.read(SUITE_MANIFEST_PATH)) : undefined;
  if (manifest?.owner !== suite.owner || manifest.name !== suite.name) {
    throw new ShedError('checksum-mismatch', `The archive of ${formatName(suite)} holds no manifest of that suite.`);
  }
  const odd = firstDifference(manifest.members, members);
  if (odd) {
    const detail = `The manifest of ${formatName(suite)} and the shed disagree about ${formatName(odd)}.`;
    throw new ShedError('checksum-mismatch', detail);
  }
}

/** A revision that only one of the lists has, or that they have with different bytes. */
export function firstDifference(
  left: readonly PinnedRevision[],
  right: readonly PinnedRevision[],
): PinnedRevision | undefined {
  const keyOf = (pin: PinnedRevision): string => `${formatName(pin)} ${pin.sha256}`;
  const [inLeft, inRight] = [new Set(left.map(keyOf)), new Set(right.map(keyOf))];
  return left.find((pin) => !inRight.has(keyOf(pin))) ?? right.find((pin) => !inLeft.has(keyOf(pin)));
}
