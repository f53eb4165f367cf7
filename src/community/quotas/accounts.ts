/**
 * Whatever is stored is counted in one account, and stays there. The account is chosen so that only people whom its
 * owner has let in can add to it. Nobody is asked before they are handed an installable or added to a group, so
 * neither of those moves any use.
 */
import type { EntityManager } from 'typeorm';
import { takeTurn } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';

/** Nobody pays for what was imported, or stored before the shed had quotas. */
export const NOBODY = '';

export interface Account {
  owner: string;
  /** The payer is the user whose quota is used as well. That keeps more groups from giving anyone more room. */
  payer: string;
}

/** A user pays for themselves. A group's sponsor pays for the group, and without one, whoever adds to it. */
export async function accountOf(tx: EntityManager, owner: string, actor: Actor): Promise<Account> {
  const [{ payer }] = await tx.query<[{ payer: string | null }]>(
    `SELECT CASE kind WHEN 'user' THEN name ELSE user_name END AS payer
     FROM owners LEFT JOIN quota_sponsors ON group_name = name WHERE name = $1`,
    [owner],
  );
  return { owner, payer: payer ?? (actor.kind === 'user' ? actor.name : (actor.agency?.allowedBy ?? owner)) };
}

/** Returns the names whose quotas an account uses, the owner's first. */
export function namesIn({ owner, payer }: Account): string[] {
  return payer === owner || payer === NOBODY ? [owner] : [owner, payer];
}

/** Locks the quotas of these names until the commit. Only listeners call this, so these locks come after the core's. */
export async function lockQuotas(tx: EntityManager, names: readonly string[]): Promise<void> {
  for (const name of [...new Set(names)].sort()) await takeTurn(tx, `quota of ${name}`);
}
