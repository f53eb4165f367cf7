import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { isoTime } from '../../platform/database/columns.js';
import type { MemberProtection, SecondFactorView } from './second-factor.schemas.js';

/** A user is exposed if a password alone opens their account. */
const EXPOSED = `EXISTS (SELECT FROM users WHERE name = m.user_name AND password_hash IS NOT NULL)
  AND NOT EXISTS (SELECT FROM second_factors WHERE user_name = m.user_name)`;
const REQUIRED = 'm.group_name IN (SELECT group_name FROM second_factor_groups)';
const CONCERNED = 'm.group_name = coalesce($1, m.group_name) AND m.user_name = coalesce($2, m.user_name)';
/** These are the tokens and providers that work now, and were added while the member was suspended. */
const NEW_CREDENTIALS = `
  SELECT coalesce(json_agg(
    json_build_object('id', kind || '-' || id, 'kind', kind, 'createdAt', ${isoTime('added')}) ORDER BY added), '[]')
  FROM (
    SELECT 'provider' AS kind, id, created_at AS added FROM identities WHERE user_name = m.user_name
    UNION ALL
    SELECT 'token', t.id, t.created_at FROM api_tokens t JOIN users u ON u.name = t.user_name
    WHERE t.user_name = m.user_name AND revoked_at IS NULL AND expires_at > now()
      AND coalesce(t.session_epoch, u.session_epoch) = u.session_epoch
  ) credentials WHERE added >= m.suspended_at AND NOT (${EXPOSED})`;

export function membersOf(db: EntityManager, group: string): Promise<MemberProtection[]> {
  return db.query(
    `SELECT user_name AS name, role, ${EXPOSED} AS exposed, suspended_at IS NOT NULL AS suspended,
       ${isoTime('created_at')} AS "secondFactorSince", (${NEW_CREDENTIALS}) AS "newCredentials"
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

type Member = { groupName: string; userName: string };
type Listener = (tx: EntityManager, suspended: Member[]) => Promise<void>;

/**
 * In a group that requires a second factor, an exposed member is always suspended. Every write that could expose a member
 * locks that user's row, and then calls `update`. Anyone can add a user to a group, so a suspension refuses and revokes
 * nothing outside it.
 */
@Injectable()
export class Suspensions {
  private readonly listeners: Listener[] = [];

  /** A suspension is no event, because listeners of events make most of them, and cannot emit. */
  onNew(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** Suspends the members of a group, or one user's memberships, where that is due. Returns the groups concerned. */
  async update(tx: EntityManager, { group, user }: { group?: string; user?: string }): Promise<string[]> {
    await tx.query(
      `INSERT INTO suspensions (group_name, user_name)
       SELECT group_name, user_name FROM memberships m WHERE ${CONCERNED} AND ${REQUIRED} AND ${EXPOSED}
       ON CONFLICT DO NOTHING`,
      [group, user],
    );
    const [rows] = await tx.query<[Member[]]>(
      `UPDATE memberships m SET suspended_at = s.created_at FROM suspensions s
       WHERE (s.group_name, s.user_name) = (m.group_name, m.user_name) AND ${CONCERNED} AND suspended_at IS NULL
       RETURNING m.group_name AS "groupName", m.user_name AS "userName"`,
      [group, user],
    );
    for (const hear of this.listeners) await hear(tx, rows);
    return rows.map(({ groupName }) => groupName).sort();
  }
}
