import type { ClientBase } from 'pg';

/** A write with more dependents than this is rare enough to drop everything. */
const MAX_DEPENDENTS = 2000;

// `OFFSET 0` keeps the planner from reading every pin of the shed for each link of a long chain.
const REACHED = `
  WITH RECURSIVE reached (id) AS (
    SELECT id FROM unnest($1::text[]) key
      JOIN installables ON (owner, name) = (split_part(key, '/', 1), split_part(key, '/', 2))
    UNION SELECT dependent FROM reached, LATERAL (
      SELECT id FROM installables WHERE successor_id = reached.id
      UNION ALL SELECT dependent FROM revisions own, LATERAL (
        SELECT installable_id FROM revisions WHERE replacement_id = own.id
        UNION ALL SELECT (SELECT installable_id FROM revisions WHERE id = revision_id) FROM pins WHERE pinned_id = own.id
        OFFSET 0) referring (dependent)
      WHERE own.installable_id = reached.id OFFSET 0) step (dependent)
  )
  SELECT owner || '/' || name AS key FROM installables WHERE id = ANY(ARRAY(TABLE reached LIMIT ${MAX_DEPENDENTS + 1}))`;

/** Returns the other installables that lead to these, by a pin or a replacement of any revision or by a successor. */
export async function dependentsOf(client: ClientBase, keys: readonly string[]): Promise<string[] | undefined> {
  // The statement has a name, because planning it takes twice as long as running it.
  const { rows } = await client.query<{ key: string }>({ name: 'dependents', text: REACHED }, [keys]);
  return rows.length > MAX_DEPENDENTS ? undefined : rows.map(({ key }) => key).filter((key) => !keys.includes(key));
}
