import { type EntityManager, IsNull, Not } from 'typeorm';
import { compareVersions } from '../../formats/versions.js';
import { Installable } from '../installables/installable.entities.js';
import { indexForSearch } from '../search/search-index.js';
import { Revision } from './revision.entities.js';

type Ranked = Pick<Revision, 'id' | 'baseVersion' | 'rebuild' | 'publishedAt'>;

/** Galaxy's order of versions, then the rebuild number, then the time of publishing. */
export function compareRevisions(left: Ranked, right: Ranked): number {
  return (
    compareVersions(left.baseVersion, right.baseVersion) ||
    (left.rebuild ?? 1) - (right.rebuild ?? 1) ||
    Number(left.publishedAt) - Number(right.publishedAt) ||
    left.id - right.id
  );
}

/** Call it under the installable's lock whenever a revision is made public, withdrawn or brought back. */
export async function updateLatest(tx: EntityManager, installableId: number): Promise<Revision | undefined> {
  const candidates = await tx.find(Revision, {
    select: { id: true, version: true, baseVersion: true, rebuild: true, publishedAt: true },
    where: { installableId, publishedAt: Not(IsNull()), yankReason: IsNull(), quarantineReason: IsNull() },
  });
  const latest = candidates.sort(compareRevisions).at(-1);
  await tx.update(Installable, installableId, { latestId: latest?.id ?? null, updatedAt: new Date() });
  await indexForSearch(tx, installableId);
  return latest;
}
