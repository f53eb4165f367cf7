/** Several owners may publish a tool under one id. Galaxy keeps those apart, but people take one for the other. */
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { PUBLIC, SERVED } from '../access/visibility.js';
import type { Installable } from '../installables/installable.entities.js';

const MAX_WARNINGS = 10;

/** Returns other owners' installables that serve one of those tool ids, or else one of a public revision of `own`. */
export function sharingToolIds(
  db: EntityManager,
  own: Installable,
  limit: number,
  toolIds?: readonly string[],
): Promise<(InstallableName & { toolIds: string[] })[]> {
  return db.query(
    `SELECT i.owner, i.name, array_agg(DISTINCT tool_id ORDER BY tool_id) AS "toolIds"
     FROM revision_tools JOIN revisions r ON r.id = revision_id JOIN installables i ON i.id = r.installable_id
     WHERE i.owner <> $1 AND ${SERVED.sql('r')} AND tool_id = ANY(coalesce($3::text[], ARRAY(
       SELECT DISTINCT tool_id FROM revision_tools JOIN revisions ON id = revision_id
       WHERE installable_id = $2 AND ${PUBLIC.sql('revisions')})))
     GROUP BY i.id ORDER BY i.downloads DESC, i.owner, i.name LIMIT $4`,
    [own.owner, own.id, toolIds, limit],
  );
}

export async function warnOfSharedToolIds(
  db: EntityManager,
  own: Installable,
  tools: readonly { id: string }[],
): Promise<Warning[]> {
  const toolIds = tools.map(({ id }) => id);
  return (await sharingToolIds(db, own, MAX_WARNINGS, toolIds)).map((other) => ({
    code: 'shared-tool-id',
    message: `${formatName(other)} also has the tool id "${other.toolIds.join('", "')}".`,
  }));
}
