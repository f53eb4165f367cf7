/** A revision never changes, so a pin that its import left out stays out. Its warning is the record of that. */
import type { EntityManager } from 'typeorm';
import { formatName, type InstallableName, type RevisionName } from '../../formats/names.js';

const NOT_GIVEN_OUT = 'The source gives out no installable changeset';

export interface DroppedPin {
  /** Both are labels: `owner/name@version` and `owner/name@changeset`. */
  revision: string;
  pin: string;
}

export function notGivenOut({ owner, name }: InstallableName, changeset: string): string {
  return `${NOT_GIVEN_OUT} ${changeset} of ${formatName({ owner, name })}.`;
}

/** Finds the pins that imports have left out. Earlier releases did that after a mere 500, with the same warning. */
export async function findDroppedPins(db: EntityManager): Promise<DroppedPin[]> {
  const rows = await db.query<(RevisionName & { pin: string })[]>(
    `SELECT DISTINCT i.owner, i.name, r.id, r.version, found[2] || '@' || found[1] AS pin
     FROM revisions r JOIN installables i ON i.id = r.installable_id, jsonb_array_elements(r.warnings) warning,
       regexp_match(warning->>'message', $1) found
     WHERE i.imported_from IS NOT NULL AND found IS NOT NULL ORDER BY 1, 2, 3, 5`,
    [`^${NOT_GIVEN_OUT} (\\S+) of (\\S+)\\.$`],
  );
  return rows.map(({ pin, ...revision }) => ({ revision: formatName(revision), pin }));
}
