/** A source that skips unchanged packages lets the revision from an earlier tag stand for a later one. */
import type { EntityManager } from 'typeorm';
import { formatName, type RevisionName } from '../../../formats/names.js';
import { compareVersions } from '../../../formats/versions.js';
import { PUBLIC } from '../../../registry/access/visibility.js';
import { compareRevisions } from '../../../registry/revisions/latest.js';
import { Revision } from '../../../registry/revisions/revision.entities.js';
import type { Unstored } from './forecast.js';

/**
 * Returns the version just below `version` if it has these files and pins. Only that one is compared, so a tag that
 * goes back to older files is published, and a backport is held against its own branch. A dry run gives the
 * revisions that it would have published as `unstored`.
 */
export async function unchangedSince(
  db: EntityManager,
  installableId: number,
  { version, filesDigest, pins }: { version: string; filesDigest: string; pins: readonly RevisionName[] },
  unstored: readonly Unstored[],
): Promise<string | undefined> {
  const revisions = await db.find(Revision, {
    select: { id: true, version: true, baseVersion: true, rebuild: true, publishedAt: true, filesDigest: true },
    where: [
      { installableId, ...PUBLIC.where },
      { installableId, held: true },
    ],
  });
  const below = revisions.filter(({ baseVersion }) => compareVersions(baseVersion, version) <= 0);
  const previous = below.sort(compareRevisions).at(-1);
  const hasPins = (labels: string[]): boolean => pins.every((pin) => labels.includes(formatName(pin)));
  const last = unstored.at(-1);
  if (last && (!previous || compareVersions(last.revision.version, previous.baseVersion) > 0)) {
    const { version: standIn, members = [], dependencies = [] } = last.revision;
    return last.filesDigest === filesDigest && hasPins([...members, ...dependencies]) ? standIn : undefined;
  }
  if (previous?.filesDigest !== filesDigest) return undefined;
  const pinned = await db.query<RevisionName[]>(
    `SELECT i.owner, i.name, r.version FROM pins p JOIN revisions r ON r.id = p.pinned_id
     JOIN installables i ON i.id = r.installable_id WHERE p.revision_id = $1`,
    [previous.id],
  );
  return hasPins(pinned.map(formatName)) ? previous.version : undefined;
}
