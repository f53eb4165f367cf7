/**
 * The policy says who may do what. Every route names a rule, and the guard denies a route that names none.
 *
 * A request must pass two tests: the caller has the role, and the credential covers the action. A module outside the
 * core writes its own rules from the parts that are exported here.
 */
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { Caller, Scope } from './caller.js';

const FRESH_MINUTES = 10;

export const INSTALLABLE_ROLES = ['maintainer', 'admin'] as const;
export type InstallableRole = (typeof INSTALLABLE_ROLES)[number];

/** The policy reads only these fields of an installable. */
export interface Guarded extends InstallableName {
  controller: string;
  grants: readonly { grantee: string; role: InstallableRole }[];
  readOnly?: boolean;
}

/** A target is what a rule is applied to. For a route, it is what the path names. */
export interface Target {
  installable?: Guarded;
  /** The owner is a user or a group, given by name. */
  owner?: string;
}

/** A check returns the error that refuses the caller, or undefined if it lets them pass. */
export type Refusal = ShedError | undefined;

const RULES = {
  'signed-in': () => undefined,
  session: lacksSession,
  /** Whatever adds or removes a way into the account needs this rule, so that a stolen credential cannot do it. */
  'fresh-sign-in': lacksFreshSignIn,
  /** Callers need this rule to manage what is their own, such as their tokens and new groups. */
  'self.manage': onSelf,
  'user.manage': (caller, { owner }) => onOwner(caller, owner, 'admin'),
  'group.member': (caller, { owner }) => onOwner(caller, owner, 'maintainer'),
  /** A suspended member has no rights in the group, but may leave it. */
  'group.leave': (caller, { owner = '' }) =>
    caller.suspendedIn?.includes(owner) ? onSelf(caller) : onOwner(caller, owner, 'maintainer'),
  'group.admin': (caller, { owner }) => onOwner(caller, owner, 'admin'),
  /** Only the body names the owner, so the service follows this rule with `requireCreator`. */
  'installable.create': (caller) => lacksScope(caller, 'publish'),
  'installable.inspect': (caller, { installable }) => onInstallable(caller, installable, 'maintainer', 'read'),
  'installable.publish': (caller, { installable }) => onInstallable(caller, installable, 'maintainer', 'publish'),
  'installable.withdraw': (caller, { installable }) => onInstallable(caller, installable, 'maintainer', 'yank'),
  'installable.admin': (caller, { installable }) => onInstallable(caller, installable, 'admin', 'manage'),
  /** A site admin may hand over even a read-only installable, which nobody else can. */
  'installable.hand-over': (caller, { installable }) =>
    isSiteAdmin(caller) ? undefined : onInstallable(caller, installable, 'admin', 'manage'),
  'installable.resubmit': (caller, { installable }) =>
    onInstallable(caller, installable && { ...installable, readOnly: false }, 'maintainer', 'publish'),
  'site.admin': onSite,
} satisfies Record<string, OuterRule['check']>;

/** An outer rule is one that a module outside the core defines. Its name shows in the OpenAPI document. */
export interface OuterRule<On = Target> {
  name: string;
  check: (caller: Caller, target: On) => Refusal;
}

/** The rule `open` never needs a credential, and `read` needs one only under SHED_REQUIRE_LOGIN. */
export type Rule<On = Target> = 'open' | 'read' | keyof typeof RULES | OuterRule<On>;

export function needsCredential(rule: Rule, loginRequired: boolean): boolean {
  return rule === 'read' ? loginRequired : rule !== 'open';
}

export function authorize<On extends Target>(caller: Caller, rule: Rule<On>, target: On): void {
  const refusal = refusalOf(caller, rule, target);
  if (refusal) throw refusal;
}

export function allows<On extends Target>(caller: Caller | null, rule: Rule<On>, target: On): boolean {
  return !!caller && !refusalOf(caller, rule, target);
}

function refusalOf<On extends Target>(caller: Caller, rule: Rule<On>, target: On): Refusal {
  if (rule === 'open' || rule === 'read') return undefined;
  return (typeof rule === 'string' ? RULES[rule] : rule.check)(caller, target);
}

export function isSiteAdmin(caller: Caller | null): boolean {
  return (
    !!caller?.siteAdmin && !(lacksScope(caller, 'admin') ?? limitedToInstallables(caller) ?? limitedToGroup(caller))
  );
}

/**
 * Returns the caller's highest role on an installable. The controller is an admin, and a plain member of a group is at
 * most a maintainer, whatever role the group has.
 */
export function roleOn(caller: Caller | null, installable: Guarded): InstallableRole | null {
  if (!caller) return null;
  if (isSiteAdmin(caller)) return 'admin';
  const roles = [{ grantee: installable.controller, role: 'admin' }, ...installable.grants].map(({ grantee, role }) => {
    const standing = roleAs(caller, grantee);
    return standing === 'admin' ? role : standing;
  });
  return (['admin', 'maintainer'] as const).find((role) => roles.includes(role)) ?? null;
}

/** Whoever could publish to an installable of that name may create it. */
export function requireCreator(caller: Caller, planned: InstallableName): void {
  authorize(caller, 'installable.publish', { installable: { ...planned, controller: planned.owner, grants: [] } });
}

/** A group's admins may remove anyone from it, and a member may remove only themselves. */
export function requireMemberRemover(caller: Caller, group: string, member: string): void {
  authorize(caller, isUser(caller, member) ? 'group.leave' : 'group.admin', { owner: group });
}

/** A token may be revoked by its user, and by the admins of the group that it acts for. */
export function mayRevoke(caller: Caller, token: { userName: string; groupName: string | null }): boolean {
  return [token.userName, token.groupName].some((owner) => owner !== null && !onOwner(caller, owner, 'admin'));
}

/** A new token can do no more than the credential that asks for it. */
export function requireTokenIssuer(caller: Caller, scopes: readonly Scope[], group: string | null): void {
  if (group !== null && !caller.groups.has(group)) {
    const detail = `Only members of ${group} can create a token for it.`;
    throw suspension(caller, [group]) ?? ShedError.at('group', 'forbidden', detail);
  }
  if (scopes.includes('admin')) authorize(caller, 'site.admin', {});
  const refusal = scopes.map((scope) => lacksScope(caller, scope)).find(Boolean);
  if (refusal) throw refusal;
}

/** A request is judged by the rights that it began with, so it may not outlast any of them. */
export function requireNoRightLost(before: Caller, now: Caller): void {
  const lostGroup = [...before.groups].some(([group, role]) => ![role, 'admin'].includes(now.groups.get(group) ?? ''));
  if (lostGroup || (before.siteAdmin && !now.siteAdmin) || (before.moderator && !now.moderator)) {
    throw new ShedError('rights-changed', `${before.name} lost a role while this was under way.`);
  }
}

/** Returns `admin` if the caller is that owner or an admin of that group, and `maintainer` for a plain member. */
export function roleAs(caller: Caller, owner: string): InstallableRole | null {
  if (owner !== (caller.group ?? owner)) return null;
  if (isUser(caller, owner)) return 'admin';
  const role = caller.groups.get(owner);
  return role === 'member' ? 'maintainer' : (role ?? null);
}

/** A service gets no rights from its name, even if a user has the same one. */
function isUser(caller: Caller, name: string): boolean {
  return caller.kind === 'user' && caller.name === name;
}

function reaches(role: InstallableRole | null, needed: InstallableRole): boolean {
  return role === 'admin' || role === needed;
}

/** Returns the refusal of a caller who is suspended in one of these groups. */
export function suspension({ name, suspendedIn }: Caller, owners: readonly string[]): Refusal {
  const group = suspendedIn?.find((each) => owners.includes(each));
  if (group === undefined) return undefined;
  return new ShedError('membership-suspended', `${name} is suspended in ${group}, which requires a second factor.`);
}

function onSelf(caller: Caller): Refusal {
  return lacksScope(caller, 'manage') ?? limitedToInstallables(caller) ?? limitedToGroup(caller);
}

export function onSite(caller: Caller): Refusal {
  if (isSiteAdmin(caller)) return undefined;
  return caller.siteAdmin
    ? narrow('This needs a personal token with the scope "admin", for all installables.')
    : new ShedError('forbidden', 'Only site admins may do this.');
}

export function onOwner(caller: Caller, owner: string | undefined, needed: InstallableRole): Refusal {
  if (owner === undefined) throw new Error('The route names no user or group.');
  if (!isSiteAdmin(caller) && !reaches(roleAs(caller, owner), needed)) {
    const role = needed === 'admin' ? 'an admin' : 'a member';
    const detail = `${actingAs(caller)} cannot act for ${owner}. For a group, that takes ${role}.`;
    return suspension(caller, [owner]) ?? new ShedError('forbidden', detail);
  }
  return lacksScope(caller, 'manage') ?? limitedToInstallables(caller);
}

export function onInstallable(
  caller: Caller,
  installable: Guarded | undefined,
  needed: InstallableRole,
  scope: Scope,
): Refusal {
  if (!installable) throw new Error('The route names no installable.');
  const name = formatName(installable);
  if (installable.readOnly && scope !== 'read') {
    return new ShedError('read-only', `${name} follows the shed or the file that it came from.`);
  }
  const hasRole = reaches(roleOn(caller, installable), needed);
  if (caller.via === 'job' && scope === 'publish' && (!hasRole || notCoveredFor(caller, installable, scope))) {
    return new ShedError('not-trusted', `${installable.controller} does not trust this job to publish ${name}.`);
  }
  if (!hasRole) {
    const detail = `${actingAs(caller)} needs the role "${needed}" on ${name}, which ${installable.controller} controls.`;
    const holders = [installable.controller, ...installable.grants.map(({ grantee }) => grantee)];
    return suspension(caller, holders) ?? new ShedError('forbidden', detail);
  }
  return notCoveredFor(caller, installable, scope);
}

export function notCoveredFor(caller: Caller, installable: Guarded | undefined, scope: Scope): Refusal {
  if (!installable) throw new Error('The route names no installable.');
  const patterns = [formatName(installable), `${installable.owner}/*`];
  const covered = caller.installables?.some((pattern) => patterns.includes(pattern));
  return covered === false ? limitedToInstallables(caller) : lacksScope(caller, scope);
}

function lacksSession({ via }: Caller): Refusal {
  return via === 'session' || via === 'setting' ? undefined : narrow('This needs a sign-in, not an API token.');
}

/** The site answers this refusal by having the user sign in again, and then repeats the request. */
export function lacksFreshSignIn(caller: Caller): Refusal {
  if (!caller.session) return lacksSession(caller);
  if (Date.now() - Number(caller.session.signedInAt) <= FRESH_MINUTES * 60_000) return undefined;
  return new ShedError('stale-sign-in', `This needs a sign-in within the last ${FRESH_MINUTES} minutes.`);
}

export function lacksScope({ scopes, via }: Caller, scope: Scope): Refusal {
  if (scopes.includes(scope)) return undefined;
  return narrow(via === 'job' ? "A job's token can only publish." : `The token lacks the scope "${scope}".`);
}

export function limitedToInstallables({ installables }: Caller): Refusal {
  return installables === null ? undefined : narrow(`The token is only for ${installables.join(', ')}.`);
}

export function limitedToGroup({ group }: Caller): Refusal {
  return group === null ? undefined : narrow(`The token acts only for the group ${group}.`);
}

export function actingAs({ name, group, via }: Caller): string {
  if (via === 'job') return `A job of ${name}`;
  return group ? `${name}'s token for ${group}` : name;
}

function narrow(detail: string): ShedError {
  return new ShedError('insufficient-scope', detail);
}
