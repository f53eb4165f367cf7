/**
 * Who may do what. Every route names one of these rules; nothing else in the shed decides on access.
 *
 * A request must pass two tests: the person has the role, and the credential covers the action.
 * A session covers everything. A token covers only its scopes, its installables and its group.
 */
import { formatName, type InstallableName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import type { InstallableRole } from '../installables/installable.entities.js';
import type { ApiToken, Scope } from './api-token.entity.js';
import type { Caller } from './caller.js';

/** An installable, as far as access goes. */
export interface Guarded extends InstallableName {
  controller: string;
  grants: readonly { grantee: string; role: InstallableRole }[];
  readOnly?: boolean;
}

/** What the route's path names. */
export interface Subject {
  installable?: Guarded;
  /** A user or a group. */
  owner?: string;
  list?: { owner: string; published: boolean };
}

type Check = (caller: Caller, subject: Subject) => ShedError | undefined;

const RULES = {
  'signed-in': () => undefined,
  session: (caller) => (caller.via === 'token' ? narrow('This needs a sign-in, not an API token.') : undefined),
  /** Things of the caller's own: tokens, new groups. */
  'self.manage': (caller) => lacksScope(caller, 'manage') ?? limitedToInstallables(caller) ?? limitedToGroup(caller),
  'user.manage': (caller, { owner }) => onOwner(caller, owner, 'admin'),
  'group.member': (caller, { owner }) => onOwner(caller, owner, 'maintainer'),
  'group.admin': (caller, { owner }) => onOwner(caller, owner, 'admin'),
  /** Followed by `requireCreator`, once the body has named the owner. */
  'installable.create': (caller) => lacksScope(caller, 'publish'),
  'installable.inspect': (caller, { installable }) => onInstallable(caller, installable, 'maintainer', 'read'),
  'installable.publish': (caller, { installable }) => onInstallable(caller, installable, 'maintainer', 'publish'),
  'installable.withdraw': (caller, { installable }) => onInstallable(caller, installable, 'maintainer', 'yank'),
  'installable.admin': (caller, { installable }) => onInstallable(caller, installable, 'admin', 'manage'),
  /** Only a site admin can end an import's hold on an installable. */
  'installable.hand-over': (caller, { installable }) =>
    isSiteAdmin(caller) ? undefined : onInstallable(caller, installable, 'admin', 'manage'),
  'installable.resubmit': (caller, { installable }) =>
    onInstallable(caller, installable && { ...installable, readOnly: false }, 'maintainer', 'publish'),
  /** Anyone may, also on what is read-only. */
  'installable.annotate': (caller, { installable }) => coveredFor(caller, installable, 'annotate'),
  'self.favourites': (caller) => mayCurate(caller) ?? limitedToGroup(caller),
  /** Followed by `list.curate`, once the list is found. */
  'self.curate': mayCurate,
  /** For its owner, or any member of that group. Once it is published, for site admins too. */
  'list.curate': (caller, { list }) => {
    if (!list) throw new Error('The route names no list.');
    if (list.published && isSiteAdmin(caller)) return undefined;
    if (roleAs(caller, list.owner)) return mayCurate(caller);
    return new ShedError('forbidden', `${actingAs(caller)} cannot change the lists of ${list.owner}.`);
  },
  /** Sources and webhooks. Followed by `automation.manage`, once it is known whose they are. */
  'self.automate': (caller) => lacksScope(caller, 'manage'),
  /** Those of an installable, of all that an owner has, or else of the whole shed. */
  'automation.manage': (caller, { installable, owner }) => {
    if (installable) return onInstallable(caller, { ...installable, readOnly: false }, 'maintainer', 'manage');
    return owner === undefined ? onSite(caller) : onOwner(caller, owner, 'maintainer');
  },
  'site.moderate': (caller) => {
    if (isSiteAdmin(caller)) return undefined;
    if (!caller.moderator && !caller.siteAdmin) return new ShedError('forbidden', 'Only moderators may do this.');
    return lacksScope(caller, 'annotate') ?? limitedToInstallables(caller) ?? limitedToGroup(caller);
  },
  'site.admin': onSite,
} satisfies Record<string, Check>;

/** `open` needs no credential, ever. `read` needs one only under SHED_REQUIRE_LOGIN. */
export type Rule = 'open' | 'read' | keyof typeof RULES;

export function needsCredential(rule: Rule, loginRequired: boolean): boolean {
  return rule === 'read' ? loginRequired : rule !== 'open';
}

export function authorize(caller: Caller, rule: Rule, subject: Subject): void {
  const refusal = rule === 'open' || rule === 'read' ? undefined : RULES[rule](caller, subject);
  if (refusal) throw refusal;
}

export function allows(caller: Caller | null, rule: keyof typeof RULES, subject: Subject = {}): boolean {
  return !!caller && !RULES[rule](caller, subject);
}

export function isSiteAdmin(caller: Caller | null): boolean {
  return (
    !!caller?.siteAdmin && !(lacksScope(caller, 'admin') ?? limitedToInstallables(caller) ?? limitedToGroup(caller))
  );
}

export function roleOn(caller: Caller | null, installable: Guarded): InstallableRole | null {
  if (!caller) return null;
  if (isSiteAdmin(caller)) return 'admin';
  const roles = [{ grantee: installable.controller, role: 'admin' }, ...installable.grants].map(({ grantee, role }) => {
    const standing = roleAs(caller, grantee);
    return standing === 'admin' ? role : standing;
  });
  return (['admin', 'maintainer'] as const).find((role) => roles.includes(role)) ?? null;
}

/** Whoever may upload a private revision may also read it. */
export function seesPrivate(caller: Caller | null, installable: Guarded): boolean {
  return (['installable.inspect', 'installable.publish'] as const).some((rule) =>
    allows(caller, rule, { installable }),
  );
}

/** The owners whose private lists the caller sees. A site admin sees no more than anyone else. */
export function ownListOwners(caller: Caller | null): string[] {
  if (!caller || limitedToInstallables(caller) || (lacksScope(caller, 'read') && lacksScope(caller, 'curate')))
    return [];
  return [caller.name, ...caller.groups.keys()].filter((owner) => roleAs(caller, owner));
}

export function requireCreator(caller: Caller, planned: InstallableName): void {
  authorize(caller, 'installable.publish', { installable: { ...planned, controller: planned.owner, grants: [] } });
}

/** Admins may remove anyone; a member only themselves. */
export function requireMemberRemover(caller: Caller, group: string, member: string): void {
  authorize(caller, member === caller.name ? 'group.member' : 'group.admin', { owner: group });
}

export function mayRevoke(caller: Caller, token: ApiToken): boolean {
  return [token.userName, token.groupName].some((owner) => owner !== null && !onOwner(caller, owner, 'admin'));
}

/** A new token can do no more than the credential that asks for it. */
export function requireTokenIssuer(caller: Caller, scopes: readonly Scope[], group: string | null): void {
  if (group !== null && !caller.groups.has(group)) {
    throw new ShedError('forbidden', `Only members of ${group} can create a token for it.`);
  }
  if (scopes.includes('admin')) authorize(caller, 'site.admin', {});
  const refusal = scopes.map((scope) => lacksScope(caller, scope)).find(Boolean);
  if (refusal) throw refusal;
}

/** How far the caller speaks for a user or group: fully for themselves and as a group's admin. */
function roleAs(caller: Caller, owner: string): InstallableRole | null {
  if (owner !== (caller.token?.groupName ?? owner)) return null;
  if (owner === caller.name) return 'admin';
  const role = caller.groups.get(owner);
  return role === 'member' ? 'maintainer' : (role ?? null);
}

function reaches(role: InstallableRole | null, needed: InstallableRole): boolean {
  return role === 'admin' || role === needed;
}

function onSite(caller: Caller): ShedError | undefined {
  if (isSiteAdmin(caller)) return undefined;
  return caller.siteAdmin
    ? narrow('This needs a personal token with the scope "admin", for all installables.')
    : new ShedError('forbidden', 'Only site admins may do this.');
}

function onOwner(caller: Caller, owner: string | undefined, needed: InstallableRole): ShedError | undefined {
  if (owner === undefined) throw new Error('The route names no user or group.');
  if (!isSiteAdmin(caller) && !reaches(roleAs(caller, owner), needed)) {
    const role = needed === 'admin' ? 'an admin' : 'a member';
    return new ShedError('forbidden', `${actingAs(caller)} cannot act for ${owner}. For a group, that takes ${role}.`);
  }
  return lacksScope(caller, 'manage') ?? limitedToInstallables(caller);
}

function onInstallable(
  caller: Caller,
  installable: Guarded | undefined,
  needed: InstallableRole,
  scope: Scope,
): ShedError | undefined {
  if (!installable) throw new Error('The route names no installable.');
  const name = formatName(installable);
  if (installable.readOnly && scope !== 'read') {
    return new ShedError('read-only', `${name} follows the shed or the file that it came from.`);
  }
  if (!reaches(roleOn(caller, installable), needed)) {
    const detail = `${actingAs(caller)} needs the role "${needed}" on ${name}, which ${installable.controller} controls.`;
    return new ShedError('forbidden', detail);
  }
  return coveredFor(caller, installable, scope);
}

function coveredFor(caller: Caller, installable: Guarded | undefined, scope: Scope): ShedError | undefined {
  if (!installable) throw new Error('The route names no installable.');
  const patterns = [formatName(installable), `${installable.owner}/*`];
  const covered = caller.token?.installables?.some((pattern) => patterns.includes(pattern));
  return covered === false ? limitedToInstallables(caller) : lacksScope(caller, scope);
}

function mayCurate(caller: Caller): ShedError | undefined {
  return lacksScope(caller, 'curate') ?? limitedToInstallables(caller);
}

function lacksScope({ token }: Caller, scope: Scope): ShedError | undefined {
  return token && !token.scopes.includes(scope) ? narrow(`The token lacks the scope "${scope}".`) : undefined;
}

function limitedToInstallables({ token }: Caller): ShedError | undefined {
  return token?.installables ? narrow(`The token is only for ${token.installables.join(', ')}.`) : undefined;
}

function limitedToGroup({ token }: Caller): ShedError | undefined {
  return token?.groupName ? narrow(`The token acts only for the group ${token.groupName}.`) : undefined;
}

function actingAs({ name, token }: Caller): string {
  return token?.groupName ? `${name}'s token for ${token.groupName}` : name;
}

function narrow(detail: string): ShedError {
  return new ShedError('insufficient-scope', detail);
}
