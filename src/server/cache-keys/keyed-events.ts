import { EmailVerified, NoticesChosen } from '../../accounts/addresses/addresses.events.js';
import { ProviderLinked, ProviderUnlinked } from '../../accounts/providers/providers.events.js';
import * as factors from '../../accounts/second-factor/second-factor.events.js';
import { EditPatrolled, EditReverted, EditUndone, InstallableAnnotated } from '../../community/edits/edits.events.js';
import {
  FavouritesChanged,
  ListCreated,
  ListDeleted,
  ListFeatured,
  ListUnfeatured,
  ListUpdated,
} from '../../community/lists/lists.events.js';
import * as webhooks from '../../feeds/webhooks/webhooks.events.js';
import { HistoryImported } from '../../ingest/imports/imports.events.js';
import { PushReceived, VisitRequested } from '../../ingest/sources/sources.events.js';
import * as trusts from '../../ingest/trusted-publishers/trusted-publishers.events.js';
import * as core from '../../registry/events.js';

/**
 * These events change their subject, and no other installable. A deletion is not among them, because it takes the
 * installable from those that named it as their successor.
 */
const OF_THEIR_SUBJECT = actionsOf([
  ...[core.InstallableCreated, core.InstallableUpdated, core.InstallableDeprecated, core.InstallableUndeprecated],
  ...[core.InstallableHandedOver, core.RoleGranted, core.RoleRevoked],
  ...[core.InstallableApproved, core.InstallableRejected, core.InstallableResubmitted],
  ...[core.RevisionCreated, core.RevisionPublished, core.RevisionHeld, core.RevisionRestated, core.RevisionDiscarded],
  ...[core.RevisionYanked, core.RevisionUnyanked, core.RevisionQuarantined, core.RevisionUnquarantined],
  ...[core.RevisionReplaced, core.RevisionSigned, core.RevisionOverridden],
  ...[InstallableAnnotated, EditReverted, EditUndone, HistoryImported],
]);

/**
 * These events change nothing that a keyed reply tells. A new GPG key has signed nothing yet, but one that is updated
 * or revoked shows in the signatures of any owner's revisions.
 */
const OF_NO_INSTALLABLE = actionsOf([
  ...[core.UserCreated, core.UserUpdated, core.PasswordChanged, core.EmailChanged, core.SignedOut],
  ...[core.TokenCreated, core.TokenRevoked, core.KeyAdded],
  ...[core.GroupCreated, core.GroupUpdated, core.MemberSet, core.MemberRemoved],
  ...[EmailVerified, NoticesChosen, ProviderLinked, ProviderUnlinked],
  ...[factors.SecondFactorTurnedOn, factors.SecondFactorTurnedOff, factors.RecoveryCodeUsed],
  ...[factors.RecoveryCodesRenewed, factors.SecondFactorRequired, factors.SecondFactorWaived, factors.MemberConfirmed],
  ...[FavouritesChanged, ListCreated, ListUpdated, ListDeleted, ListFeatured, ListUnfeatured, EditPatrolled],
  ...[webhooks.WebhookCreated, webhooks.WebhookUpdated, webhooks.WebhookDeleted, webhooks.DeliveryRequested],
  ...[trusts.JobTokenIssued, trusts.JobTokenRenewed, trusts.JobTokenRevoked, PushReceived, VisitRequested],
]);

export function touchedBy(action: string, installable: string | undefined): string[] | undefined {
  if (OF_NO_INSTALLABLE.has(action)) return [];
  return installable !== undefined && OF_THEIR_SUBJECT.has(action) ? [installable] : undefined;
}

function actionsOf(kinds: readonly { action: string }[]): Set<string> {
  return new Set(kinds.map(({ action }) => action));
}
