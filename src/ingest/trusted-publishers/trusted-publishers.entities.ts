import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { CiProvider } from '../../platform/config/issuers.js';
import { CreatedAt, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import { Owner, User } from '../../registry/owners/owner.entities.js';
import type { Job } from './jobs.js';

/** A trust lets the jobs of one CI workflow publish for an owner. */
@Entity('trusts')
@Index(['site', 'repositoryId'])
export class Trust {
  @Id() id!: number;
  @Column('text') @ForeignKey(() => Owner) @Index() owner!: string;
  @Column('text') provider!: CiProvider;
  @Column('text') site!: string;
  /** The repository's path is kept in lower case, because both providers ignore case in it. */
  @Column('text') @Index() repository!: string;
  @Column('text') repositoryId!: string;
  /** The namespace is the user, organization or group that owns the repository. */
  @Column('text') namespaceId!: string;
  /** The workflow is a path from the repository's root. */
  @Column('text') workflow!: string;
  @OptionalText() environment!: string | null;
  /** The ref is a full one, which may end in `*`. Null allows every branch and tag. */
  @OptionalText() ref!: string | null;
  /** Each installable is `owner/name`. Null covers all that the owner may publish. */
  @Column('text', { array: true, nullable: true }) installables!: string[] | null;
  /** The trust holds only while this user could add it again. */
  @Column('text') @ForeignKey(() => User) addedBy!: string;
  @CreatedAt() createdAt!: Date;
  @OptionalTime() lastUsedAt!: Date | null;
}

/** A job token is what one identity token was traded for. The row outlasts both, and so prevents a second trade. */
@Entity('job_tokens')
export class JobToken {
  /** The identity is the sha256 of the identity token's issuer and `jti`. */
  @PrimaryColumn('text') identity!: string;
  @Column('timestamptz') @Index() identityExpiresAt!: Date;
  /** The hashes are the sha256s of the two secrets. */
  @Column('text', { unique: true }) hash!: string;
  @Column('text', { unique: true }) renewalHash!: string;
  /** These trusts matched the job. The token can do only what those that still hold allow. */
  @Column('integer', { array: true }) trustIds!: number[];
  @Column('jsonb') job!: Job;
  @CreatedAt() createdAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
  @OptionalTime() revokedAt!: Date | null;
}

/** An owner with this row lets revisions in only from the jobs that it trusts. */
@Entity('trusted_only_owners')
export class TrustedOnlyOwner {
  @PrimaryColumn('text') @ForeignKey(() => Owner) owner!: string;
}
