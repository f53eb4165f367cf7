/** A revision whose upload names no version gets one from its files, or else from a counter. */
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { MAX_VERSION_LENGTH, versionProblem } from '../../formats/names.js';
import { highestVersion } from '../../formats/versions.js';
import { PUBLIC } from '../access/visibility.js';
import { Revision } from '../revisions/revision.entities.js';

// A base version must leave room for a suffix such as `-r2` or `-private1`.
const LONGEST_BASE = MAX_VERSION_LENGTH - 15;

export type Versioning = Pick<Revision, 'version' | 'baseVersion' | 'rebuild' | 'versionSource'>;

/** Returns a new revision's version. A derived one is provisional, so that it uses up no public version. */
export async function firstVersion(
  loadExisting: () => Promise<readonly Existing[]>,
  named: string | undefined,
  declared: string | null,
): Promise<Versioning & { warnings: Warning[] }> {
  if (named !== undefined)
    return { version: named, baseVersion: named, rebuild: null, versionSource: 'named', warnings: [] };
  const existing = await loadExisting();
  const wanted = declared?.trim();
  const problem = wanted === undefined ? undefined : derivedProblem(wanted);
  const usable = problem === undefined ? wanted : undefined;
  const baseVersion = usable ?? undeclaredVersion(existing);
  return {
    version: `${baseVersion}-private${firstFree(existing, `${baseVersion}-private`, 1)}`,
    baseVersion,
    rebuild: null,
    versionSource: usable === undefined ? 'counter' : 'files',
    warnings: problem ? [{ code: 'unusable-version', message: `The version "${wanted ?? ''}" ${problem}.` }] : [],
  };
}

/** Returns the version that a revision keeps for good once it is public. A derived one passes over the `reserved`. */
export function finalVersion(
  { versionSource, ...revision }: Versioning,
  others: readonly Existing[],
  reserved: readonly string[] = [],
): Versioning {
  const existing: Taken[] = [
    ...others,
    ...reserved.map((version) => ({ version, baseVersion: version, rebuild: null, publishedAt: null })),
  ];
  const baseVersion = versionSource === 'counter' ? undeclaredVersion(existing) : revision.baseVersion;
  const earlier = existing.filter((other) => (PUBLIC.has(other) ? other.baseVersion : other.version) === baseVersion);
  // A rebuild never fills the gap that a discarded revision left, because there it would rank below an older rebuild.
  const next = earlier.reduce((highest, other) => Math.max(highest, other.rebuild ?? 1), 1) + 1;
  const isFree = earlier.length === 0 && !existing.some(({ version }) => version === baseVersion);
  if (versionSource === 'named' || isFree) return { version: baseVersion, baseVersion, rebuild: null, versionSource };
  const rebuild = firstFree(existing, `${baseVersion}-r`, next);
  return { version: `${baseVersion}-r${rebuild}`, baseVersion, rebuild, versionSource };
}

export type Existing = Versioning & Pick<Revision, 'id' | 'publishedAt' | 'filesDigest'>;

type Taken = Pick<Existing, 'version' | 'baseVersion' | 'rebuild' | 'publishedAt'> & Partial<Versioning>;

/** Returns private revisions too. */
export function versionsOf(tx: EntityManager, installableId: number): Promise<Existing[]> {
  return tx.find(Revision, {
    select: {
      id: true,
      version: true,
      baseVersion: true,
      rebuild: true,
      versionSource: true,
      publishedAt: true,
      filesDigest: true,
    },
    where: { installableId },
  });
}

function derivedProblem(version: string): string | undefined {
  return version.length > LONGEST_BASE ? `is longer than ${LONGEST_BASE} characters` : versionProblem(version);
}

function firstFree(existing: readonly Taken[], prefix: string, start: number): number {
  const taken = new Set(existing.map(({ version }) => version));
  let number = start;
  while (taken.has(`${prefix}${number}`)) number++;
  return number;
}

/**
 * Returns a version for files that declare none. It counts on from the highest public version (1, 2, 3, or 1.9, 1.10),
 * so that the result is the latest. If files declared that highest version, it is returned as it is and gets a rebuild
 * number, because the next version is their author's to declare.
 */
function undeclaredVersion(existing: readonly Taken[]): string {
  const published = existing.filter((other) => PUBLIC.has(other));
  const highest = highestVersion(published.map(({ baseVersion }) => baseVersion));
  const declared = published.find((other) => other.baseVersion === highest && other.versionSource === 'files');
  if (declared) return declared.baseVersion;
  const raise = (digits: string): string => String(BigInt(digits) + 1n).padStart(digits.length, '0');
  let count = highest?.replace(/\d+(?=\D*$)/, raise);
  if (count === undefined || count === highest || count.length > LONGEST_BASE) count = '1';
  const taken = new Set(existing.map(({ version }) => version));
  while (taken.has(count)) count = count.replace(/\d+(?=\D*$)/, raise);
  return count;
}
