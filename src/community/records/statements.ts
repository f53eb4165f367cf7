/** A revision keeps its statement whatever becomes of the record, except in the two cases here. */
import type { EntityManager } from 'typeorm';
import { differingFields, isBlank } from '../../formats/fields.js';
import { type KeptStatement, STATED_FIELDS, type Statement, statementOf } from '../../formats/statement.js';
import type { Caller } from '../../registry/access/caller.js';
import { Revision } from '../../registry/revisions/revision.entities.js';

/** A client that sends the record after the archive does so at once. A later edit is meant for the next revision. */
const AWAITED_FOR = '2 minutes';

/** Gives the fields that an edit has changed to the last upload, if the editor has just made it and it awaits them. */
export async function completeStatement(
  tx: EntityManager,
  editor: Caller,
  installableId: number,
  changed: readonly string[],
): Promise<void> {
  const fields = STATED_FIELDS.filter((field) => changed.includes(field));
  if (fields.length === 0) return;
  const [fresh] = await tx.query<{ id: number; statement: KeptStatement; record: Statement }[]>(
    `SELECT r.id, r.statement,
       json_build_object('synopsis', synopsis, 'homepage', homepage, 'sourceUrl', source_url, 'license', license) AS record
     FROM installables i JOIN revisions r ON r.id = (SELECT max(id) FROM revisions WHERE installable_id = i.id)
     WHERE i.id = $1 AND r.uploader = $2 AND coalesce(r.published_at, r.created_at) > now() - $3::interval`,
    [installableId, editor.name, AWAITED_FOR],
  );
  const awaited = fields.filter((field) => fresh?.statement.awaited?.includes(field));
  if (!fresh || awaited.length === 0) return;
  const given = Object.fromEntries(awaited.map((field) => [field, fresh.record[field]]));
  await tx.update(Revision, fresh.id, { statement: { ...fresh.statement, ...given, awaited: [] } });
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
