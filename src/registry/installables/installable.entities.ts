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
  /** The controller is in charge of the installable. It is the owner until a hand-over. */
  @Column('text') @ForeignKey(() => Owner) @Index() controller!: string;
  @OneToMany(() => Grant, (grant) => grant.installable) grants!: Grant[];

  @Column('text') synopsis!: string;
  @Column('text', { default: '' }) description!: string;
  @OptionalText() homepage!: string | null;
  @OptionalText() sourceUrl!: string | null;
  @OptionalText() license!: string | null;
  /** The details are the rest of the record, stored without their empty fields. */
  @Column('jsonb', { default: {} }) details!: Partial<Details>;
  /** When this is set, an upload that changes a tool without raising its version is refused instead of rebuilt. */
  @Flag() requireVersionBump!: boolean;

  /** An imported installable keeps the URL of the shed or the toolinfo file that it came from. */
  @OptionalText() importedFrom!: string | null;
  /** A read-only installable follows that shed or file, until a site admin hands it over. */
  @Flag() readOnly!: boolean;

  /** The review is null once the installable is approved. Until then, all of its revisions are private. */
  @OptionalText() @Index() review!: (typeof REVIEW_STATES)[number] | null;
  @OptionalText() reviewNote!: string | null;

  /** The installable is deprecated while it has a reason here. */
  @OptionalText() deprecationReason!: string | null;
  @OptionalId() @ForeignKey(() => Installable, { onDelete: 'SET NULL' }) @Index() successorId!: number | null;

  /** The tip is the revision that was made public last. */
  @OptionalId() @ForeignKey('revisions') @Index() tipId!: number | null;
  /** The latest is the highest version that is on offer. */
  @OptionalId() @ForeignKey('revisions') @Index() latestId!: number | null;

  @LargeNumber() @Index() downloads!: number;
  @CreatedAt() createdAt!: Date;
  /** The time of the last update moves only with writes that everyone can see. */
  @CreatedAt() @Index() updatedAt!: Date;
}

@Entity('grants')
export class Grant {
  @PrimaryColumn('integer') installableId!: number;
  @PrimaryColumn('text') @ForeignKey(() => Owner) @Index() grantee!: string;
  @Column('text') role!: InstallableRole;
  @ManyToOne(() => Installable, (installable) => installable.grants, { onDelete: 'CASCADE' })
  installable?: Relation<Installable>;
}
