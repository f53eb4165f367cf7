import { ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import {
  allows,
  isSiteAdmin,
  lacksScope,
  limitedToGroup,
  limitedToInstallables,
  type OuterRule,
} from '../../registry/access/policy.js';

/** Moderators and site admins may hide, reveal and patrol edits. */
export const MODERATE: OuterRule = {
  name: 'site.moderate',
  check: (caller) => {
    if (isSiteAdmin(caller)) return undefined;
    if (!caller.moderator && !caller.siteAdmin) return new ShedError('forbidden', 'Only moderators may do this.');
    return lacksScope(caller, 'annotate') ?? limitedToInstallables(caller) ?? limitedToGroup(caller);
  },
};

export function moderates(caller: Caller | null): boolean {
  return allows(caller, MODERATE, {});
}
