import { Column, Entity, ForeignKey, Index, ManyToOne, OneToMany, PrimaryColumn, type Relation, Unique } from 'typeorm';
import type { InstallableType } from '../../formats/names.js';
import { CreatedAt, Flag, Id, LargeNumber, OptionalId, OptionalText } from '../../platform/database/columns.js';
import type { InstallableRole } from '../access/policy.js';
import { Owner } from '../owners/owner.entities.js';
import type { Details } from './details.schemas.js';

export const REVIEW_STATES = ['pending', 'rejected'] as const;

@Entity('installables')
@Unique(['owner', 'name'])
@Index('installables_deprecated_idx', { synchronize: false })
@Index('installables_not_for_galaxy_idx', { synchronize: false })
export class Installable {
  @Id() id!: number;
  @Column('text') @ForeignKey(() => Owner) owner!: string;
  @Column('text') @Index() name!: string;
  @Column('text') type!: InstallableType;
  /** Who is in charge: the owner, until it is handed over. */
  @Column('text') @ForeignKey(() => Owner) @Index() controller!: string;
  @OneToMany(() => Grant, (grant) => grant.installable) grants!: Grant[];

  @Column('text') synopsis!: string;
  @Column('text', { default: '' }) description!: string;
  @OptionalText() homepage!: string | null;
  @OptionalText() sourceUrl!: string | null;
  @OptionalText() license!: string | null;
  /** The rest of the record, without its empty fields. */
  @Column('jsonb', { default: {} }) details!: Partial<Details>;
  @Flag() requireVersionBump!: boolean;

  /** The URL of the shed or the toolinfo file that it came from. */
  @OptionalText() importedFrom!: string | null;
  /** Only that changes it, until a site admin hands it over. */
  @Flag() readOnly!: boolean;

  /** Set until a site admin approves it. Meanwhile all its revisions are private, and it is in no search. */
  @OptionalText() @Index() review!: (typeof REVIEW_STATES)[number] | null;
  @OptionalText() reviewNote!: string | null;

  /** Set while it is deprecated. */
  @OptionalText() deprecationReason!: string | null;
  @OptionalId() @ForeignKey(() => Installable) successorId!: number | null;

  /** The revision last made public. */
  @OptionalId() @ForeignKey('revisions') @Index() tipId!: number | null;
  /** The highest version that is public and not withdrawn. */
  @OptionalId() @ForeignKey('revisions') @Index() latestId!: number | null;

  @LargeNumber() @Index() downloads!: number;
  @CreatedAt() createdAt!: Date;
  /** The last change that everyone can see. */
  @CreatedAt() @Index() updatedAt!: Date;
}

@Entity('grants')
export class Grant {
  @PrimaryColumn('integer') installableId!: number;
  @PrimaryColumn('text') @ForeignKey(() => Owner) @Index() grantee!: string;
  @Column('text') role!: InstallableRole;
  @ManyToOne(() => Installable, (installable) => installable.grants) installable?: Relation<Installable>;
}
