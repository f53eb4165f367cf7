/** The file that the shed adds to a suite's archive, so that its sha256 and its signatures cover the pins. */
import { z } from 'zod';
import { comparePaths, digestOfFiles, type IndexedFile } from './files.js';
import { formatName, type InstallableType } from './names.js';

export const SUITE_MANIFEST_PATH = 'shed-suite.json';

const Pinned = z.object({ owner: z.string(), name: z.string(), version: z.string(), sha256: z.string() });

const SuiteManifest = z.object({
  format: z.literal(1),
  owner: z.string(),
  name: z.string(),
  members: z.array(Pinned),
});

export type PinnedRevision = z.infer<typeof Pinned>;
export type SuiteManifest = z.infer<typeof SuiteManifest>;

/** Canonical: the same pins give the same bytes. It holds no version of its own, which may still be provisional. */
export function writeSuiteManifest(suite: { owner: string; name: string }, pins: readonly PinnedRevision[]): Buffer {
  const members = [...new Map(pins.map((pin) => [formatName(pin), pin]))]
    .sort(([left], [right]) => comparePaths(left, right))
    .map(([, { owner, name, version, sha256 }]) => ({ owner, name, version, sha256 }));
  const manifest: SuiteManifest = { format: 1, owner: suite.owner, name: suite.name, members };
  return Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`);
}

/** Undefined if the bytes are not a manifest. */
export function readSuiteManifest(content: Buffer): SuiteManifest | undefined {
  try {
    return SuiteManifest.parse(JSON.parse(content.toString('utf8')));
  } catch {
    return undefined;
  }
}

/** A suite's manifest is the shed's to write, so it is not part of what was uploaded. */
export function digestOfUpload(files: readonly IndexedFile[], type: InstallableType): string {
  return digestOfFiles(files.filter(({ path }) => type !== 'suite' || path !== SUITE_MANIFEST_PATH));
}
