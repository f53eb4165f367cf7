import type { EntityManager } from 'typeorm';
import { takeTurn } from '../../platform/database/database.js';
import type { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

type Digests = Pick<Revision, 'filesDigest' | 'contentDigest'> & { installable: Pick<Installable, 'type'> };

/** No new revision with these files appears until the transaction ends. This lock comes before the installable's. */
export function lockTwins(tx: EntityManager, { filesDigest }: Pick<Revision, 'filesDigest'>): Promise<void> {
  return takeTurn(tx, `files ${filesDigest}`);
}

/**
 * Returns the revisions with the same files, which a quarantine must block alike. A write calls `lockTwins` first. A
 * suite's files say little without its pins, so its twins must have the same pins too.
 */
export function twinsOf(
  tx: EntityManager,
  { filesDigest, contentDigest, installable }: Digests,
): Promise<Pick<Revision, 'id' | 'installableId' | 'publishedAt' | 'quarantineReason'>[]> {
  const where = installable.type === 'suite' ? { filesDigest, contentDigest } : { filesDigest };
  return tx.find(Revision, {
    select: { id: true, installableId: true, publishedAt: true, quarantineReason: true },
    where,
    order: { id: 'ASC' },
  });
}
