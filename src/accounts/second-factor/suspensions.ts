/**
 * A user is exposed if a password alone opens their account. In a group that requires a second factor, an exposed member
 * is always suspended. Every write that could expose a member locks that user's row, and then calls one of these.
 */
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { isoTime } from '../../platform/database/columns.js';
import type { MemberProtection, SecondFactorView } from './second-factor.schemas.js';

const EXPOSED = `EXISTS (SELECT FROM users WHERE name = m.user_name AND password_hash IS NOT NULL)
  AND NOT EXISTS (SELECT FROM second_factors WHERE user_name = m.user_name)`;
const REQUIRED = 'm.group_name IN (SELECT group_name FROM second_factor_groups)';

export function membersOf(db: EntityManager, group: string): Promise<MemberProtection[]> {
  return db.query(
    `SELECT user_name AS name, role, ${EXPOSED} AS exposed, suspended_at IS NOT NULL AS suspended,
       ${isoTime('created_at')} AS "secondFactorSince"
     FROM memberships m LEFT JOIN second_factors USING (user_name) WHERE group_name = $1 ORDER BY user_name`,
    [group],
  );
}

export function requirementsOf(db: EntityManager, user: string): Promise<SecondFactorView['requiredBy']> {
  return db.query(
    `SELECT group_name AS "group", ${isoTime('suspended_at')} AS "suspendedAt"
     FROM memberships m WHERE user_name = $1 AND ${REQUIRED} ORDER BY group_name`,
    [user],
  );
}

/** Suspends the exposed members of a group, or one user wherever they have to be. Returns the groups concerned. */
export async function suspendExposed(tx: EntityManager, of: { group?: string; user?: string }): Promise<string[]> {
  const [rows] = await tx.query<[{ group_name: string }[]]>(
    `UPDATE memberships m SET suspended_at = now()
     WHERE group_name = coalesce($1, group_name) AND user_name = coalesce($2, user_name)
       AND suspended_at IS NULL AND ${REQUIRED} AND ${EXPOSED}
     RETURNING group_name`,
    [of.group, of.user],
  );
  return rows.map((row) => row.group_name).sort();
}

/** Refuses a user's own change that would get them suspended, so that nobody loses their rights by a slip. */
export async function refuseExposing(tx: EntityManager, user: string, advice?: string): Promise<void> {
  const groups = await suspendExposed(tx, { user });
  if (groups.length === 0) return;
  throw new ShedError(
    'second-factor-required',
    `A password needs a second factor in ${groups.join(' and ')}.`,
    [],
    advice,
  );
}
