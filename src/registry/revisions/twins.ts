import type { EntityManager } from 'typeorm';
import { takeTurn } from '../../platform/database/database.js';
import type { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

type Digests = Pick<Revision, 'filesDigest' | 'contentDigest'> & { installable: Pick<Installable, 'type'> };

/**
 * Returns the revisions with the same files, which a quarantine must block alike. No new twin appears until the
 * transaction ends. A suite's files say little without its pins, so its twins must have the same pins too.
 */
export async function twinsOf(
  tx: EntityManager,
  { filesDigest, contentDigest, installable }: Digests,
): Promise<Pick<Revision, 'id' | 'quarantineReason'>[]> {
  await takeTurn(tx, `files ${filesDigest}`);
  const where = installable.type === 'suite' ? { filesDigest, contentDigest } : { filesDigest };
  return tx.find(Revision, { select: { id: true, quarantineReason: true }, where });
}
