import { EventKind } from '../../platform/database/events.js';

type Owned = { owner: string };

/** `replaced` says that the user had a factor already, and has moved it to another app. */
export const SecondFactorTurnedOn = new EventKind<Owned, { replaced: boolean }>('user.second-factor-on');
/** `byAdmin` says that a site admin or the operator removed it, without a code. */
export const SecondFactorTurnedOff = new EventKind<Owned, { byAdmin: boolean }>('user.second-factor-off');
export const RecoveryCodesRenewed = new EventKind<Owned>('user.recovery-codes');
export const RecoveryCodeUsed = new EventKind<Owned, { left: number }>('user.recovery-code-used');

/** `suspended` names the members who had no second factor when the group began to require one. */
export const SecondFactorRequired = new EventKind<Owned, { suspended: string[] }>('group.require-second-factor');
export const SecondFactorWaived = new EventKind<Owned>('group.waive-second-factor');
export const MemberConfirmed = new EventKind<Owned, { user: string }>('group.confirm-member');
