/** The core emits these events. The audit log keeps each of them, with its details. */

import type { InstallableName, InstallableType, RevisionName } from '../formats/names.js';
import { EventKind, type Subject } from '../platform/database/events.js';
import type { Caller, GroupRole, Scope } from './access/caller.js';
import type { InstallableRole } from './access/policy.js';

type Owned = { owner: string };
type Identified = InstallableName & { id: number };
type Requiring = { requireVersionBump?: boolean };
type Why = { reason: string | null };

/** A note says why a record was edited, and on what the edit was based. The audit log leaves it out. */
export interface Noted {
  note?: { comment?: string; basedOn?: number };
}

export const UserCreated = new EventKind<Owned>('user.create');
export const UserUpdated = new EventKind<
  Owned,
  Requiring & { siteAdmin?: boolean; moderator?: boolean; disabled?: boolean }
>('user.update');
export const PasswordChanged = new EventKind<Owned>('user.password');
export const SignedOut = new EventKind<Owned, { everywhere: boolean }>('user.sign-out');
export const EmailChanged = new EventKind<Owned>('user.email');
export const TokenCreated = new EventKind<Owned, { id: number; name: string; scopes: Scope[] }>('token.create');
export const TokenRevoked = new EventKind<Owned, { id: number; name: string }>('token.revoke');

export const GroupCreated = new EventKind<Owned, { source?: string }>('group.create');
export const GroupUpdated = new EventKind<Owned, Requiring & { description?: string; website?: string | null }>(
  'group.update',
);
export const MemberSet = new EventKind<Owned, { user: string; role: GroupRole }>('group.set-member');
export const MemberRemoved = new EventKind<Owned, { user: string }>('group.remove-member');

export const KeyAdded = new EventKind<Owned, { fingerprint: string }>('key.add');
export const KeyUpdated = new EventKind<Owned, { fingerprint: string }>('key.update');
export const KeyRevoked = new EventKind<Owned, { fingerprint: string }>('key.revoke');

export const TagCreated = new EventKind<Subject, { name: string }>('tag.create');

type Creation = Noted & { type: InstallableType; source?: string | null };
/** An update names the changed fields without their texts, because nothing in the audit log can be hidden later. */
type Update = Noted & { fields: string[]; type?: InstallableType; requireVersionBump?: boolean };
type Deprecation = { reason: string; successor?: InstallableName | null };

export const InstallableCreated = new EventKind<Identified, Creation, Caller>('installable.create');
export const InstallableUpdated = new EventKind<Identified, Update, Caller>('installable.update');
export const InstallableDeleted = new EventKind<Identified, { wasListed: boolean }, Caller>('installable.delete');
export const InstallableDeprecated = new EventKind<Identified, Deprecation>('installable.deprecate');
export const InstallableUndeprecated = new EventKind<Identified>('installable.undeprecate');
export const InstallableHandedOver = new EventKind<Identified, { from: string; to: string }>('installable.hand-over');
export const RoleGranted = new EventKind<Identified, { grantee: string; role: InstallableRole }>('installable.grant');
export const RoleRevoked = new EventKind<Identified, { grantee: string }>('installable.revoke');
export const InstallableApproved = new EventKind<Identified>('installable.approve');
export const InstallableRejected = new EventKind<Identified, Why>('installable.reject');
export const InstallableResubmitted = new EventKind<Identified>('installable.resubmit');

/** A new revision emits RevisionPublished if it is public at once, and RevisionCreated only if it stays private. */
export const RevisionCreated = new EventKind<RevisionName>('revision.create');
export const RevisionPublished = new EventKind<RevisionName>('revision.publish');
export const RevisionHeld = new EventKind<RevisionName>('revision.hold');
export const RevisionRestated = new EventKind<RevisionName>('revision.restate');
export const RevisionSigned = new EventKind<RevisionName, { fingerprint: string }>('revision.sign');
/** Only a source changes a revision's overrides, but the modules that hear of it need not know sources. */
export const RevisionOverridden = new EventKind<RevisionName, { source: number }>('revision.override');
export const RevisionYanked = new EventKind<RevisionName, Why>('revision.yank');
export const RevisionUnyanked = new EventKind<RevisionName, Why>('revision.unyank');
export const RevisionQuarantined = new EventKind<RevisionName, Why>('revision.quarantine');
export const RevisionUnquarantined = new EventKind<RevisionName, Why>('revision.unquarantine');
export const RevisionReplaced = new EventKind<RevisionName, { replacement: RevisionName | null }>('revision.replace');
export const RevisionDiscarded = new EventKind<RevisionName, { sha256: string }>('revision.discard');
