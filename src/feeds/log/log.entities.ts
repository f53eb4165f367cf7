import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { OptionalText } from '../../platform/database/columns.js';
import { Revision } from '../../registry/revisions/revision.entities.js';

/** Entries are numbered from 0 in the order of their commits, with no gap. Triggers refuse any change to one. */
@Entity('log_entries')
export class LogEntry {
  @PrimaryColumn('integer') number!: number;
  /** An entry without a revision is an announcement, of a restart or of a loss. */
  @Column('integer', { nullable: true, unique: true }) @ForeignKey(() => Revision) revisionId!: number | null;
  /** An announcement of a loss has the `owner/name@version` that was lost. */
  @OptionalText() @Index() lostName!: string | null;
  @Column('text') text!: string;
  /** The hash is stored, so that a damaged text cannot make the shed sign another tree. */
  @Column('bytea') hash!: Buffer;
}

/** A hash of level 1 or higher is the root of a full tile of the level below. */
@Entity('log_hashes')
export class LogHash {
  @PrimaryColumn('integer') level!: number;
  @PrimaryColumn('integer') number!: number;
  @Column('bytea') hash!: Buffer;
}
