/** A revision keeps its statement whatever becomes of the record, except in the three cases here. */
import type { EntityManager } from 'typeorm';
import { differingFields, isBlank } from '../../formats/fields.js';
import { type KeptStatement, STATED_FIELDS, type Statement, statementOf } from '../../formats/statement.js';
import type { Caller } from '../../registry/access/caller.js';
import { Revision } from '../../registry/revisions/revision.entities.js';

/** A client that sends the record after the archive does so at once. A later edit is meant for the next revision. */
const AWAITED_FOR = '2 minutes';

interface Newest {
  id: number;
  statement: KeptStatement;
  record: Statement;
  /** The revision is the latest or the tip. */
  isCurrent: boolean;
  /** The revision is the last upload, and the editor has just made it. */
  isFresh: boolean;
}

/** Gives the fields that an edit has changed to an upload that awaits them, and to a current revision that has none. */
export async function completeStatements(
  tx: EntityManager,
  editor: Caller,
  installableId: number,
  changed: readonly string[],
): Promise<void> {
  const fields = STATED_FIELDS.filter((field) => changed.includes(field));
  if (fields.length === 0) return;
  const revisions = await tx.query<Newest[]>(
    `SELECT r.id, r.statement, r.id IN (i.latest_id, i.tip_id) IS TRUE AS "isCurrent",
       json_build_object('synopsis', synopsis, 'homepage', homepage, 'sourceUrl', source_url, 'license', license) AS record,
       r.id = last.id AND r.uploader = $2 AND coalesce(r.published_at, r.created_at) > now() - $3::interval AS "isFresh"
     FROM installables i, LATERAL (SELECT max(id) AS id FROM revisions WHERE installable_id = i.id) last, revisions r
     WHERE i.id = $1 AND r.id IN (i.latest_id, i.tip_id, last.id)`,
    [installableId, editor.name, AWAITED_FOR],
  );
  for (const revision of revisions) {
    const statement = completed(revision, fields);
    const isChanged = differingFields(revision.statement, statement).length > 0;
    if (isChanged) await tx.update(Revision, revision.id, { statement });
  }
}

function completed({ statement, record, isCurrent, isFresh }: Newest, fields: (keyof Statement)[]): KeptStatement {
  const awaited = fields.filter((field) => isFresh && statement.awaited?.includes(field));
  const added = fields.filter((field) => isCurrent && field in statement && isBlank(statement[field]));
  return {
    ...statement,
    ...Object.fromEntries([...awaited, ...added].map((field) => [field, record[field]])),
    ...(added.includes('license') && !awaited.includes('license') && { isLicenseAdded: true }),
    ...(awaited.length > 0 && { awaited: [] }),
  };
}

/** Makes unknown each field that holds what a hidden edit wrote, so that today's record is shown in its place. */
export async function forgetStatements(
  tx: EntityManager,
  installableId: number,
  before: Statement,
  after: Statement,
): Promise<void> {
  for (const field of differingFields(before, statementOf(after)) as (keyof Statement)[]) {
    if (isBlank(after[field])) continue;
    await tx.query(
      'UPDATE revisions SET statement = statement - $2::text WHERE installable_id = $1 AND strpos(statement->>$2, $3) > 0',
      [installableId, field, after[field]],
    );
  }
}
