/** The rules for lists and favourites are made of the policy's parts. */
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import {
  actingAs,
  isSiteAdmin,
  lacksScope,
  limitedToGroup,
  limitedToInstallables,
  type OuterRule,
  type Refusal,
  roleAs,
  suspension,
} from '../../registry/access/policy.js';

/** The routes that change a list name this rule. `CURATE_LIST` follows, once the list is found. */
export const CURATE: OuterRule = { name: 'self.curate', check: notCovered };

export const KEEP_FAVOURITES: OuterRule = {
  name: 'self.favourites',
  check: (caller) => notCovered(caller) ?? limitedToGroup(caller),
};

/** A list may be changed by its owner, or by any member of that group. Once it is published, site admins may too. */
export const CURATE_LIST: OuterRule<{ owner: string; published: boolean }> = {
  name: 'list.curate',
  check: (caller, { owner, published }) => {
    if (published && isSiteAdmin(caller)) return undefined;
    if (roleAs(caller, owner)) return notCovered(caller);
    return (
      suspension(caller, [owner]) ??
      new ShedError('forbidden', `${actingAs(caller)} cannot change the lists of ${owner}.`)
    );
  },
};

/** Returns the owners whose private lists the caller sees. A site admin sees no more than anyone else. */
export function ownListOwners(caller: Caller | null): string[] {
  if (!caller || limitedToInstallables(caller) || (lacksScope(caller, 'read') && lacksScope(caller, 'curate')))
    return [];
  return [caller.name, ...caller.groups.keys()].filter((owner) => roleAs(caller, owner));
}

function notCovered(caller: Caller): Refusal {
  return lacksScope(caller, 'curate') ?? limitedToInstallables(caller);
}
