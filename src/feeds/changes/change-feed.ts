import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database, takeTurn } from '../../platform/database/database.js';
import { APPROVED, PUBLIC } from '../../registry/access/visibility.js';
import { auditIdOf } from '../../registry/audit/audit-log.js';
import {
  InstallableApproved,
  InstallableCreated,
  InstallableDeleted,
  InstallableDeprecated,
  InstallableHandedOver,
  InstallableUndeprecated,
  InstallableUpdated,
  RevisionPublished,
  RevisionQuarantined,
  RevisionReplaced,
  RevisionSigned,
  RevisionUnquarantined,
  RevisionUnyanked,
  RevisionYanked,
} from '../../registry/events.js';

/** These events enter the feed, if what they are about is public when their transaction ends. */
const NEWS = [
  InstallableCreated,
  InstallableApproved,
  InstallableUpdated,
  InstallableDeleted,
  InstallableDeprecated,
  InstallableUndeprecated,
  InstallableHandedOver,
  RevisionPublished,
  RevisionYanked,
  RevisionUnyanked,
  RevisionReplaced,
  RevisionQuarantined,
  RevisionUnquarantined,
  RevisionSigned,
];

/** A follower gets the ids of the changes that a transaction has added, within that transaction. */
type Follower = (tx: EntityManager, changeIds: number[]) => Promise<void>;

/** The feed gets its changes last of all listeners, because adding them takes a lock that all writes share. */
@Injectable()
export class ChangeFeed {
  private readonly followers: Follower[] = [];

  constructor(db: Database) {
    db.events.onLast(NEWS, async (tx, events) => {
      const ids = await append(tx, events.map(auditIdOf));
      if (ids.length > 0) for (const follow of this.followers) await follow(tx, ids);
    });
  }

  onChanges(follower: Follower): void {
    this.followers.push(follower);
  }
}

/**
 * A slow transaction could commit a low id after a reader has passed it. So changes get their ids at the very end,
 * under a lock that is held until they are visible.
 */
async function append(tx: EntityManager, auditIds: readonly number[]): Promise<number[]> {
  await takeTurn(tx, 'the change feed');
  const rows = await tx.query<{ id: number }[]>(
    `INSERT INTO changes (audit_id)
     SELECT a.id FROM audit_records a LEFT JOIN installables i ON (i.owner, i.name) = (a.owner, a.name)
       LEFT JOIN revisions r ON (r.installable_id, r.version) = (i.id, a.version)
     WHERE a.id = ANY($1) AND ${APPROVED.sql('i')} AND (a.version IS NULL OR ${PUBLIC.sql('r')})
       AND (i.id IS NOT NULL OR a.details->>'wasListed' = 'true')
     ORDER BY a.id RETURNING id`,
    [auditIds],
  );
  return rows.map(({ id }) => id);
}
