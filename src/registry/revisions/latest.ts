import type { EntityManager } from 'typeorm';
import { compareVersions } from '../../formats/versions.js';
import { ON_OFFER } from '../access/visibility.js';
import { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

type Ranked = Pick<Revision, 'id' | 'baseVersion' | 'rebuild' | 'publishedAt'>;

/** Orders revisions by Galaxy's order of versions, then by rebuild number, then by the time of publishing. */
export function compareRevisions(left: Ranked, right: Ranked): number {
  return (
    compareVersions(left.baseVersion, right.baseVersion) ||
    (left.rebuild ?? 1) - (right.rebuild ?? 1) ||
    Number(left.publishedAt) - Number(right.publishedAt) ||
    left.id - right.id
  );
}

/**
 * Sets the latest anew, and the tip if one is given. Call it under the installable's lock whenever a revision is made
 * public, withdrawn or brought back.
 */
export async function updateLatest(
  tx: EntityManager,
  installableId: number,
  newTipId?: number,
): Promise<Revision | undefined> {
  const candidates = await tx.find(Revision, {
    select: { id: true, version: true, baseVersion: true, rebuild: true, publishedAt: true },
    where: { installableId, ...ON_OFFER.where },
  });
  const latest = candidates.sort(compareRevisions).at(-1);
  // TypeORM leaves the tip alone when no new one is given.
  await tx.update(Installable, installableId, { tipId: newTipId, latestId: latest?.id ?? null, updatedAt: new Date() });

  return latest;
}
