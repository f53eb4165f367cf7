/** A source or a webhook belongs to an installable, to an owner or, if it names neither, to the whole shed. */
import type { EntityManager, EntityTarget, FindManyOptions } from 'typeorm';
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Subject } from '../../platform/database/events.js';
import { PageQuery } from '../../platform/http/pages.js';
import type { Caller } from '../../registry/access/caller.js';
import {
  allows,
  authorize,
  lacksScope,
  onInstallable,
  onOwner,
  onSite,
  type OuterRule,
  type Target,
} from '../../registry/access/policy.js';
import { lookUpInstallable } from '../../registry/installables/find-installable.js';
import { findOwner } from '../../registry/owners/owners.js';

const MAX_PER_OWNER = 200;

export interface AutomationScope {
  owner?: string | null;
  name?: string | null;
}

/** The routes of sources and webhooks name this rule. `MANAGE_AUTOMATION` follows, once it is known whose they are. */
export const AUTOMATE: OuterRule = { name: 'self.automate', check: (caller) => lacksScope(caller, 'manage') };

const MANAGE_AUTOMATION: OuterRule = {
  name: 'automation.manage',
  check: (caller, { installable, owner }) => {
    if (installable) return onInstallable(caller, { ...installable, readOnly: false }, 'maintainer', 'manage');
    return owner === undefined ? onSite(caller) : onOwner(caller, owner, 'maintainer');
  },
};

export const ScopeQuery = PageQuery.extend({
  owner: z
    .string()
    .toLowerCase()
    .optional()
    .describe("By default all that are yours or your groups'; for a site admin, all"),
  name: z.string().toLowerCase().optional().describe('Of an installable'),
});

export type ScopeQuery = z.infer<typeof ScopeQuery>;

/** Returns what the rule is applied to. A name that no installable has yet is its owner's to give. */
async function targetOf(db: EntityManager, caller: Caller, { owner, name }: AutomationScope): Promise<Target> {
  const installable = owner && name ? await lookUpInstallable(db, { owner, name }, caller) : null;
  return { installable: installable ?? undefined, owner: owner ?? undefined };
}

export async function requireManager(db: EntityManager, caller: Caller, scope: AutomationScope): Promise<Target> {
  if (scope.owner) await findOwner(db, scope.owner);
  const target = await targetOf(db, caller, scope);
  authorize(caller, MANAGE_AUTOMATION, target);
  return target;
}

export async function manages(db: EntityManager, caller: Caller, scope: AutomationScope): Promise<boolean> {
  return allows(caller, MANAGE_AUTOMATION, await targetOf(db, caller, scope));
}

/** Returns the row if the caller manages it. Its URL and log are not public, so to anyone else it does not exist. */
export async function managed<Row extends AutomationScope>(
  db: EntityManager,
  caller: Caller,
  row: Row | null,
  label: string,
): Promise<Row> {
  if (row && (await manages(db, caller, row))) return row;
  throw new ShedError('not-found', `There is no ${label} that you manage.`);
}

/** Returns a page of the sources or webhooks that the caller manages, the newest first, and their total. */
export async function listManaged<Row extends AutomationScope & { id: number }>(
  db: EntityManager,
  caller: Caller,
  entity: EntityTarget<Row>,
  query: ScopeQuery,
): Promise<[Row[], number]> {
  const where = await scopesToList(db, caller, query);
  const options = { where, order: { id: 'DESC' }, skip: query.offset, take: query.limit };
  return db.findAndCount(entity, options as FindManyOptions<Row>);
}

/** Returns the scopes whose rows the caller is shown, as alternatives for a `where`. */
async function scopesToList(
  db: EntityManager,
  caller: Caller,
  { owner, name }: ScopeQuery,
): Promise<{ owner?: string; name?: string }[]> {
  if (owner) {
    await requireManager(db, caller, { owner, name });
    return [{ owner, ...(name && { name }) }];
  }
  if (allows(caller, MANAGE_AUTOMATION, {})) return [{}];
  const own = [caller.name, ...caller.groups.keys()].filter((each) =>
    allows(caller, MANAGE_AUTOMATION, { owner: each }),
  );
  if (own.length === 0) authorize(caller, MANAGE_AUTOMATION, { owner: caller.name });
  return own.map((each) => ({ owner: each }));
}

export function refuseTooMany(count: number, noun: string): void {
  if (count >= MAX_PER_OWNER) throw new ShedError('too-many', `An owner can have at most ${MAX_PER_OWNER} ${noun}.`);
}

export function subjectOf({ owner, name }: AutomationScope): Subject {
  return { owner: owner ?? undefined, name: name ?? undefined };
}
