/** A source lets a stored revision stand for a package that has not changed, even one that a review left private. */
import { type EntityManager, IsNull, Not } from 'typeorm';
import { formatName, type RevisionName } from '../../../formats/names.js';
import { compareVersions } from '../../../formats/versions.js';
import { PRIVATE, PUBLIC } from '../../../registry/access/visibility.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import { compareRevisions } from '../../../registry/revisions/latest.js';
import { Revision } from '../../../registry/revisions/revision.entities.js';
import type { Unstored } from './forecast.js';

interface Content {
  filesDigest: string;
  pins: readonly RevisionName[];
}

/**
 * Returns the version just below `version` if it has these files and pins. Only that one is compared, so a tag that
 * goes back to older files is published, and a backport is held against its own branch. A dry run gives the
 * revisions that it would have published as `unstored`.
 */
export async function unchangedSince(
  db: EntityManager,
  installableId: number,
  { version, filesDigest, pins }: Content & { version: string },
  unstored: readonly Unstored[],
): Promise<string | undefined> {
  const revisions = await db.find(Revision, {
    select: { id: true, version: true, baseVersion: true, rebuild: true, publishedAt: true, filesDigest: true },
    where: [
      { installableId, ...PUBLIC.where },
      { installableId, held: true },
      { installableId, origin: Not(IsNull()) },
    ],
  });
  const below = revisions.filter(({ baseVersion }) => compareVersions(baseVersion, version) <= 0);
  const previous = below.sort(compareRevisions).at(-1);
  const last = unstored.at(-1);
  if (last && (!previous || compareVersions(last.revision.version, previous.baseVersion) > 0)) {
    const { version: standIn, members = [], dependencies = [] } = last.revision;
    return last.filesDigest === filesDigest && hasAll([...members, ...dependencies], pins) ? standIn : undefined;
  }
  return previous?.filesDigest === filesDigest ? versionIfPinning(db, previous, pins) : undefined;
}

/** Returns the revision with these files and pins that a review left private. A publish would repeat and release it. */
export async function leftPrivate(
  db: EntityManager,
  { id: installableId, tipId }: Installable,
  { filesDigest, pins }: Content,
): Promise<string | undefined> {
  const twins = await db.find(Revision, {
    select: { id: true, version: true, publishedAt: true, held: true },
    where: [
      { id: tipId ?? 0, filesDigest },
      { installableId, ...PRIVATE.where, filesDigest, origin: Not(IsNull()) },
    ],
    order: { publishedAt: 'ASC', id: 'DESC' },
  });
  for (const twin of twins) {
    const version = await versionIfPinning(db, twin, pins);
    if (version !== undefined) return PRIVATE.has(twin) && !twin.held ? version : undefined;
  }
  return undefined;
}

async function versionIfPinning(
  db: EntityManager,
  revision: Revision,
  pins: Content['pins'],
): Promise<string | undefined> {
  const pinned = await db.query<RevisionName[]>(
    `SELECT i.owner, i.name, r.version FROM pins p JOIN revisions r ON r.id = p.pinned_id
     JOIN installables i ON i.id = r.installable_id WHERE p.revision_id = $1`,
    [revision.id],
  );
  return hasAll(pinned.map(formatName), pins) ? revision.version : undefined;
}

function hasAll(labels: string[], pins: Content['pins']): boolean {
  return pins.every((pin) => labels.includes(formatName(pin)));
}
