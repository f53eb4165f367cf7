import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { isoTime } from '../../platform/database/columns.js';
import { Database } from '../../platform/database/database.js';
import { Bindings } from '../../platform/database/sql.js';
import { idsOf, type Pace, UNPACED, WEIGHTS } from '../../platform/http/pace.js';
import { InstallableApproved, InstallableCreated, RevisionPublished } from '../../registry/events.js';
import { tagKey } from '../../registry/tags/tag.entities.js';
import { Change } from './change.entity.js';
import { type ChangeFilter, type ChangePage, type ChangeQuery, type ChangeView, NOW } from './changes.schemas.js';

@Injectable()
export class ChangesService {
  constructor(private readonly db: Database) {}

  async after(pace: Pace, { after, limit, ...filter }: ChangeQuery): Promise<Omit<ChangePage, 'next'>> {
    // Every change up to this id is committed, so the queries that follow agree with each other.
    const end = (await this.db.manager.maximum(Change, 'id')) ?? 0;
    const start = after === NOW ? end : Number(after);
    if (start > end) {
      throw new ShedError('unknown-cursor', `The feed ends before the cursor ${after}.`);
    }
    const { bind, values } = new Bindings();
    const unseen = `${matching(filter, bind)} AND c.id > ${bind(start, 'int')} AND c.id <= ${bind(end, 'int')}`;
    const items = await this.views(pace, `${unseen} ORDER BY c.id`, values, limit);
    const total = items.length < limit ? items.length : await this.count(unseen, values);
    return { items, total, cursor: items.length < total ? (items.at(-1) as ChangeView).cursor : String(end) };
  }

  /** Returns the last changes with those actions, the newest first. */
  newest(filter: ChangeFilter, actions: readonly string[], limit: number): Promise<ChangeView[]> {
    const { bind, values } = new Bindings();
    const wanted = `${matching(filter, bind)} AND a.action = ANY(${bind(actions, 'text[]')})`;
    return this.views(UNPACED, `${wanted} ORDER BY c.id DESC`, values, limit);
  }

  private async views(pace: Pace, clauses: string, values: readonly unknown[], limit: number): Promise<ChangeView[]> {
    const db = this.db.manager;
    const page = await db.query<{ id: number }[]>(`SELECT c.id ${clauses} LIMIT $${values.length + 1}`, [
      ...values,
      limit,
    ]);
    await pace.hold(page.length * WEIGHTS.record, 'Ask with a lower `limit`.');
    return pace.load(idsOf(page), (batch) => viewChanges(db, batch));
  }

  private async count(clauses: string, values: unknown[]): Promise<number> {
    const [{ count }] = await this.db.manager.query<[{ count: number }]>(`SELECT count(*)::int ${clauses}`, values);
    return count;
  }
}

/** Returns the `FROM` and `WHERE` clauses for the changes `c` and audit records `a` that a filter finds. */
function matching({ owner, name, tag }: ChangeFilter, bind: Bindings['bind']): string {
  const conditions = [
    'true',
    owner && `a.owner = ${bind(owner)}`,
    name && `a.name = ${bind(name)}`,
    tag &&
      `(a.owner, a.name) IN (SELECT owner, i.name FROM installables i
      JOIN taggings ON installable_id = i.id JOIN tags ON tags.id = tag_id WHERE key = ${bind(tagKey(tag))})`,
  ];
  return `FROM changes c JOIN audit_records a ON a.id = c.audit_id WHERE ${conditions.filter(Boolean).join(' AND ')}`;
}

/** An approval is shown as a creation, because the installable is new to everyone who reads the feed. */
const ACTION = `CASE action WHEN '${InstallableApproved.action}' THEN '${InstallableCreated.action}' ELSE action END`;

/** Returns the changes in the order of `ids`. It takes only what is public from an audit record's details. */
export function viewChanges(db: EntityManager, ids: readonly number[]): Promise<ChangeView[]> {
  return db.query(
    `SELECT page.id::text AS cursor, ${isoTime('a.at')} AS at, ${ACTION} AS action, a.owner, a.name, a.version,
       (SELECT left(node, 12) FROM changesets WHERE revision_id = r.id) AS changeset,
       CASE action WHEN '${RevisionPublished.action}' THEN r.message ELSE a.details->>'reason' END AS message,
       a.details->'replacement' AS replacement, a.details->'successor' AS successor
     FROM unnest($1::int[]) WITH ORDINALITY AS page (id, position)
       JOIN changes USING (id) JOIN audit_records a ON a.id = audit_id
       LEFT JOIN installables i ON (i.owner, i.name) = (a.owner, a.name)
       LEFT JOIN revisions r ON (r.installable_id, r.version) = (i.id, a.version)
     ORDER BY position`,
    [ids],
  );
}
