/** These functions keep the count of what is stored. Those that write need the lock on the owner's quota. */
import type { EntityManager } from 'typeorm';
import type { InstallableName } from '../../formats/names.js';
import { InstallableCreated } from '../../registry/events.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { type Account, NOBODY } from './accounts.js';
import type { QuotaCharge } from './quota.entities.js';

/** The rate of publishing is counted from this moment on. */
export const DAY_AGO = "statement_timestamp() - interval '24 hours'";

const BYTES_OF_A_ROW = 256;

/**
 * The query lists what the revision $1 stores. Its index stands for what no two revisions share: a row for each file,
 * what was read from the tools, and the copies of dependency files that have the pins filled in.
 */
const CONTENTS = `
  SELECT sha256 AS content, size FROM revision_files WHERE revision_id = $1
  UNION SELECT sha256, size FROM revisions WHERE id = $1
  UNION SELECT 'index of ' || $1, coalesce(sum(size), 0)::bigint FROM (
    SELECT ${BYTES_OF_A_ROW} + octet_length(path) AS size FROM revision_files WHERE revision_id = $1
    UNION ALL SELECT pg_column_size(summary) + pg_column_size(details) FROM revision_tools WHERE revision_id = $1
    UNION ALL SELECT size FROM revision_files
      WHERE revision_id = $1 AND path = ANY(ARRAY(SELECT DISTINCT path FROM pins WHERE revision_id = $1))
  ) parts`;

/** Returns the bytes that a revision would add to its owner's use. */
export async function bytesAddedBy(tx: EntityManager, { owner }: Account, { id }: Revision): Promise<number> {
  // The subquery makes one look-up for each file, where a join might read all that the owner holds.
  const [{ bytes }] = await tx.query<[{ bytes: number }]>(
    `-- A query that starts with a comment is not prepared, so it keeps no plan from when the table was small.
     SELECT coalesce(sum(size), 0)::float8 AS bytes FROM (${CONTENTS}) stored
     WHERE (SELECT true FROM quota_holdings held WHERE held.owner = $2 AND held.content = stored.content) IS NULL`,
    [id, owner],
  );
  return bytes;
}

/** Enters what a revision stores and its owner does not hold yet. Returns those bytes, for `chargeRevision`. */
export async function holdContents(tx: EntityManager, { owner, payer }: Account, { id }: Revision): Promise<number> {
  const [{ bytes }] = await tx.query<[{ bytes: number }]>(
    `WITH added AS (
       INSERT INTO quota_holdings (owner, content, payer, size, revision_id)
       SELECT $2, content, $3, size, $1 FROM (${CONTENTS}) stored ON CONFLICT DO NOTHING RETURNING size)
     SELECT coalesce(sum(size), 0)::float8 AS bytes FROM added`,
    [id, owner, payer],
  );
  return bytes;
}

export async function chargeRevision(
  tx: EntityManager,
  account: Account,
  { id, installableId }: Revision,
  bytes: number,
): Promise<void> {
  await tx.query(
    `INSERT INTO quota_charges (revision_id, installable_id, owner, payer, charged_at)
     VALUES ($1, $2, $3, $4, CASE WHEN $5 THEN statement_timestamp() END)`,
    [id, installableId, account.owner, account.payer, account.payer !== NOBODY],
  );
  await addToTotals(tx, account, { bytes });
}

export async function addToTotals(
  tx: EntityManager,
  { owner, payer }: Account,
  { bytes = 0, installables = 0 }: { bytes?: number; installables?: number },
): Promise<void> {
  await tx.query(
    `INSERT INTO quota_totals AS total (owner, payer, bytes, installables) VALUES ($1, $2, $3, $4)
     ON CONFLICT (owner, payer) DO UPDATE SET bytes = total.bytes + $3, installables = total.installables + $4`,
    [owner, payer, bytes, installables],
  );
}

export type Discarded = Pick<QuotaCharge, 'revisionId' | 'installableId' | 'owner'>;

/** Returns the charges for an installable's revisions that this transaction has deleted. It needs no lock. */
export function discardedFrom(
  tx: EntityManager,
  { owner, name, id }: InstallableName & { id?: number },
): Promise<Discarded[]> {
  return tx.query(
    `SELECT c.revision_id AS "revisionId", c.installable_id AS "installableId", c.owner
     FROM quota_charges c
     WHERE c.installable_id = coalesce($3, (SELECT id FROM installables WHERE owner = $1 AND name = $2))
       AND NOT c.discarded AND (SELECT true FROM revisions WHERE id = c.revision_id) IS NULL`,
    [owner, name, id],
  );
}

/**
 * Gives back the place of a deleted installable. No row says who paid for it, so this goes to its creator if they pay
 * for any of the owner's, or else to whoever does, such as a sponsor.
 */
export async function refundInstallable(tx: EntityManager, { owner, name }: InstallableName): Promise<void> {
  await tx.query(
    `UPDATE quota_totals SET installables = installables - 1 WHERE owner = $1 AND payer = (
       SELECT payer FROM quota_totals WHERE owner = $1 AND installables > 0
       ORDER BY payer = (SELECT actor FROM audit_records WHERE owner = $1 AND name = $2 AND action = $3
                         ORDER BY id DESC LIMIT 1) DESC, payer = $4, payer
       LIMIT 1)`,
    [owner, name, InstallableCreated.action, NOBODY],
  );
}

/** Gives back the bytes that only a discarded revision had. Its charge stays for a day, and counts toward the rate. */
export async function refund(tx: EntityManager, { revisionId, installableId, owner }: Discarded): Promise<void> {
  const otherIn = (table: string, id: string): string =>
    `(SELECT other.${id} FROM ${table} other WHERE other.sha256 = held.content
      AND (SELECT owner FROM quota_charges WHERE revision_id = other.${id}) = held.owner LIMIT 1)`;
  // What another revision has too stays with its payer, because nobody else's quota was checked for it.
  await tx.query(
    `UPDATE quota_holdings held
     SET revision_id = coalesce(${otherIn('revision_files', 'revision_id')}, ${otherIn('revisions', 'id')}, $1)
     WHERE revision_id = $1`,
    [revisionId],
  );
  const freed = await tx.query<{ payer: string; bytes: number }[]>(
    `WITH freed AS (DELETE FROM quota_holdings WHERE revision_id = $1 RETURNING payer, size)
     SELECT payer, sum(size)::float8 AS bytes FROM freed GROUP BY payer`,
    [revisionId],
  );
  for (const { payer, bytes } of freed) await addToTotals(tx, { owner, payer }, { bytes: -bytes });

  await tx.query('UPDATE quota_charges SET discarded = true WHERE revision_id = $1', [revisionId]);
  await tx.query(
    `DELETE FROM quota_charges WHERE installable_id = $1 AND discarded AND (charged_at > ${DAY_AGO}) IS NOT TRUE`,
    [installableId],
  );
}
