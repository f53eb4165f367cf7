import { Injectable } from '@nestjs/common';
import { type EntityManager, type FindOptionsWhere, MoreThan } from 'typeorm';
import type { InstallableName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import type { ShedEvent } from '../../platform/database/events.js';
import { Slice } from '../../platform/http/pages.js';
import { InstallableDeleted, type Noted } from '../events.js';
import { AuditRecord } from './audit-record.entity.js';
import { AuditQuery, AuditView } from './audit.schemas.js';

const recordIds = new WeakMap<ShedEvent, number>();

/** The audit log listens to every event, and keeps each as a record in the transaction of its write. */
@Injectable()
export class AuditLog {
  constructor(private readonly db: Database) {
    db.events.onAny(record);
  }

  /** Leaves out the records of a deleted installable that had the same name, and maybe other maintainers. */
  async listOf(name: InstallableName, query: AuditQuery): Promise<Slice<AuditView>> {
    const deletion = await this.db.manager.maximum(AuditRecord, 'id', { ...name, action: InstallableDeleted.action });
    return this.list({ ...name, id: MoreThan(deletion ?? 0) }, query);
  }

  async list(subject: FindOptionsWhere<AuditRecord>, query: AuditQuery): Promise<Slice<AuditView>> {
    const { actor, action, offset, limit } = query;
    const [records, total] = await this.db.manager.findAndCount(AuditRecord, {
      where: { ...subject, ...(actor && { actor }), ...(action && { action }) },
      order: { id: 'DESC' },
      skip: offset,
      take: limit,
    });
    const views = records.map(({ id, at, actor, actorKind, tokenId, action, owner, name, version, details }) => {
      return {
        id,
        at: at.toISOString(),
        actor,
        actorKind,
        tokenId,
        action,
        owner,
        name,
        version,
        details: { ...details },
      };
    });
    return new Slice(views, total, query);
  }
}

/** Returns the id of an event's audit record. Only a listener that was added with `onLast` can rely on having one. */
export function auditIdOf(event: ShedEvent): number {
  const id = recordIds.get(event);
  if (id === undefined) throw new Error(`${event.action} has no audit record yet.`);
  return id;
}

async function record(tx: EntityManager, events: ShedEvent[]): Promise<void> {
  for (const event of events) {
    const {
      actor,
      action,
      subject: { owner, name, version },
    } = event;
    const details: Noted = { ...(event.details as Noted | undefined), ...actor.agency, note: undefined };
    const by = { actor: actor.name, actorKind: actor.kind, tokenId: actor.tokenId };
    const { identifiers } = await tx.insert(AuditRecord, { ...by, action, owner, name, version, details });
    recordIds.set(event, identifiers[0]?.id as number);
  }
}
