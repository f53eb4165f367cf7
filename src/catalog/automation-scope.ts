/** Whose a source or a webhook is: an installable's, an owner's, or with neither the whole shed's. */
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { ShedError } from '../platform/errors/shed-error.js';
import { PageQuery } from '../platform/http/pages.js';
import { allows, authorize, type Subject } from '../registry/auth/access-policy.js';
import type { Caller } from '../registry/auth/caller.js';
import { lookUpInstallable } from '../registry/installables/find-installable.js';
import { findOwner } from '../registry/users/owners.js';

const MAX_PER_OWNER = 200;

export interface AutomationScope {
  owner?: string | null;
  name?: string | null;
}

export const ScopeQuery = PageQuery.extend({
  owner: z
    .string()
    .toLowerCase()
    .optional()
    .describe("By default all that are yours or your groups'; for a site admin, all"),
  name: z.string().toLowerCase().optional().describe('Of an installable'),
});

export type ScopeQuery = z.infer<typeof ScopeQuery>;

/** A name that does not exist yet is its owner's to give. */
async function subjectOf(db: EntityManager, caller: Caller, { owner, name }: AutomationScope): Promise<Subject> {
  const installable = owner && name ? await lookUpInstallable(db, { owner, name }, caller) : null;
  return { installable: installable ?? undefined, owner: owner ?? undefined };
}

export async function requireManager(db: EntityManager, caller: Caller, scope: AutomationScope): Promise<Subject> {
  if (scope.owner) await findOwner(db, scope.owner);
  const subject = await subjectOf(db, caller, scope);
  authorize(caller, 'automation.manage', subject);
  return subject;
}

/** Its URL and its log are not public, so to anyone else it does not exist. */
export async function managed<Row extends AutomationScope>(
  db: EntityManager,
  caller: Caller,
  row: Row | null,
  label: string,
): Promise<Row> {
  if (row && allows(caller, 'automation.manage', await subjectOf(db, caller, row))) return row;
  throw new ShedError('not-found', `There is no ${label} that you manage.`);
}

/** What to list, as alternatives. */
export async function scopesToList(
  db: EntityManager,
  caller: Caller,
  { owner, name }: ScopeQuery,
): Promise<{ owner?: string; name?: string }[]> {
  if (owner) {
    await requireManager(db, caller, { owner, name });
    return [{ owner, ...(name && { name }) }];
  }
  if (allows(caller, 'automation.manage')) return [{}];
  const own = [caller.name, ...caller.groups.keys()].filter((each) =>
    allows(caller, 'automation.manage', { owner: each }),
  );
  if (own.length === 0) authorize(caller, 'automation.manage', { owner: caller.name });
  return own.map((each) => ({ owner: each }));
}

export function refuseTooMany(count: number, noun: string): void {
  if (count >= MAX_PER_OWNER) throw new ShedError('too-many', `An owner can have at most ${MAX_PER_OWNER} ${noun}.`);
}

export function auditTarget({ owner, name }: AutomationScope): { owner?: string; name?: string } {
  return { owner: owner ?? undefined, name: name ?? undefined };
}
