import { Column, Entity, ForeignKey, PrimaryColumn, Unique } from 'typeorm';
import { OptionalText } from '../../platform/database/columns.js';
import type { GroupRole } from '../../registry/access/caller.js';
import { Group, Identity, User } from '../../registry/owners/owner.entities.js';
import type { RemoteAccount } from './clients/provider-client.js';

/** A provider has confirmed this identity, and its holder has yet to say which account it is for. */
@Entity('pending_identities')
@Unique(['issuer', 'subject'])
export class PendingIdentity {
  /** The hash is that of the ticket. */
  @PrimaryColumn('text') hash!: string;
  @Column('text') issuer!: string;
  @Column('text') subject!: string;
  @Column('jsonb') account!: RemoteAccount;
  @Column('timestamptz') expiresAt!: Date;
}

/** Claims may fill this group, because the shed made it for them or the operator named it as an existing one. */
@Entity('mapped_groups')
export class MappedGroup {
  @PrimaryColumn('text') @ForeignKey(() => Group) name!: string;
}

/** These are the mapped values that the claim held at an identity's last sign-in. */
@Entity('identity_claims')
export class IdentityClaims {
  @PrimaryColumn('integer') @ForeignKey(() => Identity, { onDelete: 'CASCADE' }) identityId!: number;
  @Column('text', { array: true }) claimed!: string[];
}

/** A claim gave this membership, or raised its role. */
@Entity('claimed_memberships')
export class ClaimedMembership {
  @PrimaryColumn('text') @ForeignKey(() => User) userName!: string;
  @PrimaryColumn('text') @ForeignKey(() => Group) groupName!: string;
  /** The user goes back to this role when the claim ends, or leaves the group if it is null. */
  @OptionalText() roleByHand!: GroupRole | null;
}
