import type { Actor } from '../../platform/database/events.js';

/** This is the site admin that every shed starts with, and that SHED_ADMIN_TOKEN acts as. */
export const FIRST_ADMIN = 'admin';

export const SCOPES = ['read', 'publish', 'yank', 'annotate', 'curate', 'manage', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

export const GROUP_ROLES = ['admin', 'member'] as const;
export type GroupRole = (typeof GROUP_ROLES)[number];

/** A caller is an actor together with all that the policy judges by. An anonymous request has `null` for one. */
export interface Caller extends Actor, Coverage {
  via: 'session' | 'token' | 'setting' | 'source';
  /** This says what the account is. The policy's `isSiteAdmin` says whether this credential may act as one. */
  siteAdmin: boolean;
  moderator: boolean;
  groups: ReadonlyMap<string, GroupRole>;
  sessionEpoch: number;
}

/** Coverage is how much of its holder's rights a credential carries. Every caller states it, so none gets more by omission. */
export interface Coverage {
  scopes: readonly Scope[];
  /** Each is `owner/name` or `owner/*`. Null means all. */
  installables: readonly string[] | null;
  /** If this is set, the credential acts only for that group. */
  group: string | null;
}

export const FULL_COVERAGE: Coverage = { scopes: SCOPES, installables: null, group: null };

/** Returns the actor for a write that a user makes before they have a credential, such as signing up. */
export function userNamed(name: string): Actor {
  return { kind: 'user', name, tokenId: null };
}

/** Returns the owner that gets what the caller creates without naming one. */
export function actingOwner(caller: Caller): string {
  return caller.group ?? caller.name;
}
