import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { CreatedAt, Flag, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import { Owner, User } from '../../registry/owners/owner.entities.js';
import type { LogEntry, RunView, SourceKind, SourceOptions } from './sources.schemas.js';

export const VISIT_JOB = 'visit';

/** A source is a URL that a job visits, to publish what it finds there. */
@Entity('sources')
export class Source {
  @Id() id!: number;
  @Column('text') kind!: SourceKind;
  /** Everything that the source brings in belongs to this owner, whatever its files say. */
  @Column('text') @ForeignKey(() => Owner) @Index() owner!: string;
  /** The name is set if the source feeds only one installable. */
  @OptionalText() name!: string | null;
  @Column('text') url!: string;
  @Column('jsonb') options!: SourceOptions;
  @Column('integer', { nullable: true }) everyMinutes!: number | null;
  /** A paused source has no schedule, and each of its visits is a dry run. */
  @Flag() paused!: boolean;
  /** Pushes are signed with the secret. Checking a signature takes the secret itself, so it cannot be hashed. */
  @Column('text') secret!: string;
  /** The source acts as the user who last set it up. */
  @Column('text') @ForeignKey(() => User) userName!: string;
  /** The source has a site admin's power only if the credential that set it up had that power too. */
  @Flag() asAdmin!: boolean;
  @CreatedAt() createdAt!: Date;
}

const OfSource = (): PropertyDecorator => ForeignKey(() => Source, { onDelete: 'CASCADE' });

@Entity('source_runs')
@Index(['sourceId', 'id'])
export class SourceRun {
  @Id() id!: number;
  @Column('integer') @OfSource() sourceId!: number;
  @Column('text') trigger!: RunView['trigger'];
  @Column('text') status!: RunView['status'];
  @Flag() dryRun!: boolean;
  /** The preview is a digest of what a finished dry run found. */
  @OptionalText() preview!: string | null;
  /** A run that confirms an earlier preview starts as a dry run, and becomes a real one if it finds the same. */
  @OptionalText() confirms!: string | null;
  @CreatedAt() createdAt!: Date;
  @OptionalTime() finishedAt!: Date | null;
  @Column('integer', { default: 0 }) unchanged!: number;
  @Column('jsonb', { default: [] }) log!: LogEntry[];
}

/** A memo keeps what a visit has settled, so that the next need not fetch or read it again. */
@Entity('source_memos')
export class SourceMemo {
  @PrimaryColumn('integer') @OfSource() sourceId!: number;
  @PrimaryColumn('text') key!: string;
  @Column('jsonb') value!: object;
}
