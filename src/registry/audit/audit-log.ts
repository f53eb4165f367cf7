import type { EntityManager } from 'typeorm';
import { announceChange } from '../../platform/database/changes.js';
import { AuditRecord } from './audit-record.entity.js';

export interface Actor {
  name: string;
  token?: { id: number } | null;
}

/**
 * Records a write. Call it in the write's own transaction, so that neither exists without the other.
 * Since every write comes through here, this is also what empties the caches.
 */
export async function audit(
  tx: EntityManager,
  actor: Actor,
  action: `${string}.${string}`,
  { owner, name, version }: { owner?: string; name?: string; version?: string },
  details: object = {},
): Promise<void> {
  await tx.insert(AuditRecord, { actor: actor.name, tokenId: actor.token?.id, action, owner, name, version, details });
  await announceChange(tx);
}
