import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { CreatedAt, OptionalTime } from '../../platform/database/columns.js';
import { Group, User } from '../../registry/owners/owner.entities.js';

/** A factor is changed only while its user's row is locked. */
@Entity('second_factors')
export class SecondFactor {
  @PrimaryColumn('text') @ForeignKey(() => User) userName!: string;
  @Column('text') secret!: string;
  /** A code works only for a later period of 30 seconds than this one, so each works once. */
  @Column('integer') lastStep!: number;
  /** These are the hashes of the recovery codes that are left. */
  @Column('text', { array: true }) recoveryHashes!: string[];
  /** The failures are the wrong codes since the last right one. */
  @Column('integer', { default: 0 }) failures!: number;
  @OptionalTime() lockedUntil!: Date | null;
  @CreatedAt() createdAt!: Date;
}

/** A group has a row while it requires a second factor of its members. */
@Entity('second_factor_groups')
export class SecondFactorGroup {
  @PrimaryColumn('text') @ForeignKey(() => Group) groupName!: string;
}

/** A suspension outlasts the membership, whose `suspendedAt` is a copy, so that leaving and coming back does not end it. */
@Entity('suspensions')
export class Suspension {
  @PrimaryColumn('text') @ForeignKey(() => SecondFactorGroup, { onDelete: 'CASCADE' }) groupName!: string;
  @PrimaryColumn('text') @ForeignKey(() => User) userName!: string;
  @CreatedAt() createdAt!: Date;
}
