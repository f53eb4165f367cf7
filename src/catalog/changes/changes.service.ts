import { Injectable } from '@nestjs/common';
import type { EntityManager, SelectQueryBuilder } from 'typeorm';
import { isoTime } from '../../platform/database/columns.js';
import { Database } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { AuditRecord } from '../../registry/audit/audit-record.entity.js';
import { tagKey } from '../../registry/tags/tag.entities.js';
import { Change } from './change.entity.js';
import { type ChangeFilter, type ChangePage, type ChangeQuery, type ChangeView, NOW } from './changes.schemas.js';

@Injectable()
export class ChangesService {
  constructor(private readonly db: Database) {}

  async after({ after, limit, ...filter }: ChangeQuery): Promise<Omit<ChangePage, 'next'>> {
    // All up to here is committed, so the queries that follow agree with each other.
    const end = (await this.db.manager.maximum(Change, 'id')) ?? 0;
    const start = after === NOW ? end : Number(after);
    if (start > end) {
      throw new ShedError('unknown-cursor', `The feed ends before the cursor ${after}.`);
    }
    const unseen = this.matching(filter).andWhere('change.id > :start AND change.id <= :end', { start, end });
    const items = await this.views(unseen.clone().orderBy('change.id').limit(limit));
    const total = items.length < limit ? items.length : await unseen.getCount();
    return { items, total, cursor: items.length < total ? (items.at(-1) as ChangeView).cursor : String(end) };
  }

  /** The newest first. */
  newest(filter: ChangeFilter, actions: readonly string[], limit: number): Promise<ChangeView[]> {
    const wanted = this.matching(filter).andWhere('record.action = ANY(:actions)', { actions });
    return this.views(wanted.orderBy('change.id', 'DESC').limit(limit));
  }

  private matching({ owner, name, tag }: ChangeFilter): SelectQueryBuilder<Change> {
    const query = this.db.manager
      .createQueryBuilder(Change, 'change')
      .innerJoin(AuditRecord, 'record', 'record.id = change.auditId');
    if (owner) query.andWhere('record.owner = :owner', { owner });
    if (name) query.andWhere('record.name = :name', { name });
    if (tag) {
      const tagged = `SELECT owner, i.name FROM installables i
        JOIN taggings ON installable_id = i.id JOIN tags ON tags.id = tag_id WHERE key = :tag`;
      query.andWhere(`(record.owner, record.name) IN (${tagged})`, { tag: tagKey(tag) });
    }
    return query;
  }

  private async views(query: SelectQueryBuilder<Change>): Promise<ChangeView[]> {
    const page = await query.select('change.id', 'id').getRawMany<{ id: number }>();
    return viewChanges(
      this.db.manager,
      page.map(({ id }) => id),
    );
  }
}

/** In the order of `ids`. It takes from an audit record's details only what is public. */
export function viewChanges(db: EntityManager, ids: readonly number[]): Promise<ChangeView[]> {
  return db.query(
    `SELECT page.id::text AS cursor, ${isoTime('a.at')} AS at, action, a.owner, a.name, a.version,
       (SELECT left(node, 12) FROM changesets WHERE revision_id = r.id) AS changeset,
       CASE action WHEN 'revision.publish' THEN r.message ELSE a.details->>'reason' END AS message,
       a.details->'replacement' AS replacement, a.details->'successor' AS successor
     FROM unnest($1::int[]) WITH ORDINALITY AS page (id, position)
       JOIN changes USING (id) JOIN audit_records a ON a.id = audit_id
       JOIN installables i ON (i.owner, i.name) = (a.owner, a.name)
       LEFT JOIN revisions r ON (r.installable_id, r.version) = (i.id, a.version)
     ORDER BY position`,
    [ids],
  );
}
