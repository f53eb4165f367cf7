import type { Actor } from '../../platform/database/events.js';

/** Every shed starts with a site admin of this name, and SHED_ADMIN_TOKEN acts as that user. */
export const FIRST_ADMIN = 'admin';

export const SCOPES = ['read', 'publish', 'yank', 'annotate', 'curate', 'manage', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

export const GROUP_ROLES = ['admin', 'member'] as const;
export type GroupRole = (typeof GROUP_ROLES)[number];

/** A caller is an actor with its groups and its credential's coverage. An anonymous request's caller is `null`. */
export interface Caller extends Actor, Coverage {
  /** The caller came by a sign-in, an API token or SHED_ADMIN_TOKEN, or is a source's visit or a trusted CI job. */
  via: 'session' | 'token' | 'setting' | 'source' | 'job';
  /** The account may be a site admin's while the credential cannot act as one, so ask the policy's `isSiteAdmin`. */
  siteAdmin: boolean;
  moderator: boolean;
  groups: ReadonlyMap<string, GroupRole>;
  /** These memberships give no rights, so `groups` leaves them out. They only explain a refusal. */
  suspendedIn?: readonly string[];
  sessionEpoch: number;
  /** Only a caller who came by a sign-in has a session. */
  session?: Session;
}

export interface Session {
  id: string;
  /** The user last proved who they are at this time. A session that replaces another keeps it. */
  signedInAt: Date;
  expiresAt: Date;
}

/** Coverage limits a credential to part of its holder's rights. It has no default, so none gets all by omission. */
export interface Coverage {
  scopes: readonly Scope[];
  /** Each pattern is `owner/name` or `owner/*`. Null covers every installable. */
  installables: readonly string[] | null;
  /** A credential that names a group acts only for that group. */
  group: string | null;
}

export const FULL_COVERAGE: Coverage = { scopes: SCOPES, installables: null, group: null };

/** Returns the actor for a write that a user makes before they have a credential, such as signing up. */
export function userNamed(name: string): Actor {
  return { kind: 'user', name, tokenId: null };
}

/** SHED_ADMIN_TOKEN has the first admin's name, but is the operator's, who needs no proof of being that user. */
export function actsOnOwnAccount({ name, via }: Caller, user: string): boolean {
  return name === user && via !== 'setting';
}

/** Returns the owner of whatever the caller creates without naming an owner. */
export function actingOwner(caller: Caller): string {
  return caller.group ?? caller.name;
}
