import { EventKind } from '../../platform/database/events.js';
import type { Trust } from './trusted-publishers.entities.js';

type Owned = { owner: string };
export type TrustTerms = Omit<Trust, 'id' | 'owner' | 'addedBy' | 'createdAt' | 'lastUsedAt'>;
type Use = { trusts: number[]; commit: string };

export const TrustAdded = new EventKind<Owned, TrustTerms & { id: number }>('trust.add');
export const TrustRemoved = new EventKind<Owned, Pick<Trust, 'id' | 'repository' | 'workflow'>>('trust.remove');
export const TrustedOnlySet = new EventKind<Owned, { trustedOnly: boolean }>('trust.only');
export const JobTokenIssued = new EventKind<Owned, Use>('trust.issue-token');
export const JobTokenRenewed = new EventKind<Owned, Use>('trust.renew-token');
export const JobTokenRevoked = new EventKind<Owned, Use>('trust.revoke-token');
