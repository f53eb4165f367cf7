import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { CreatedAt, Flag, Id, OptionalText, OptionalTime } from '../../platform/database/columns.js';
import { Owner, User } from '../../registry/owners/owner.entities.js';
import type { LogEntry, RunView, SourceKind, SourceOptions } from './sources.schemas.js';

export const VISIT_JOB = 'visit';

/** A URL that a job visits, to publish what it finds there. */
@Entity('sources')
export class Source {
  @Id() id!: number;
  @Column('text') kind!: SourceKind;
  /** All that it brings in is this owner's, whatever its files say. */
  @Column('text') @ForeignKey(() => Owner) @Index() owner!: string;
  /** Set where it feeds one installable alone. */
  @OptionalText() name!: string | null;
  @Column('text') url!: string;
  @Column('jsonb') options!: SourceOptions;
  @Column('integer', { nullable: true }) everyMinutes!: number | null;
  /** What pushes are signed with. Checking a signature takes the secret itself, so it cannot be hashed. */
  @Column('text') secret!: string;
  /** Whom it acts as: the last to have set it up. */
  @Column('text') @ForeignKey(() => User) userName!: string;
  /** Whether they did so as a site admin, so that a narrower token of theirs does not lend it that power. */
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
  @CreatedAt() createdAt!: Date;
  @OptionalTime() finishedAt!: Date | null;
  @Column('integer', { default: 0 }) unchanged!: number;
  @Column('jsonb', { default: [] }) log!: LogEntry[];
}

/** What a visit has settled, so that the next need not fetch or read it again. */
@Entity('source_memos')
export class SourceMemo {
  @PrimaryColumn('integer') @OfSource() sourceId!: number;
  @PrimaryColumn('text') key!: string;
  @Column('jsonb') value!: object;
}
