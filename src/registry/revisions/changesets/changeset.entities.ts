/** An installable's public revisions as Mercurial history. It is stored, never recomputed, so that ids never move. */
import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { LargeNumber, OptionalText } from '../../../platform/database/columns.js';
import { Installable } from '../../installables/installable.entities.js';
import { Revision } from '../revision.entities.js';

@Entity('changesets')
@Unique(['installableId', 'node'])
@Index('changesets_ids_idx', { synchronize: false })
export class Changeset {
  @PrimaryColumn('integer') @ForeignKey(() => Installable) installableId!: number;
  /** Its position in the history, from 0: Galaxy's `ctx_rev`. */
  @PrimaryColumn('integer') number!: number;
  @Column({ type: 'text', collation: 'C' }) node!: string;
  @Column('text') parent!: string;
  /** Only imported history has merges, and parents other than the changeset before. */
  @OptionalText() secondParent!: string | null;
  @Column('bytea') text!: Buffer;
  @Column('integer', { nullable: true, unique: true }) @ForeignKey(() => Revision) revisionId!: number | null;
  /** The number of the first changeset of its series, within which Galaxy updates in place. */
  @Column('integer') series!: number;

  @Column('text') manifestNode!: string;
  /** These are null where an earlier changeset has the same manifest. */
  @OptionalText() manifestParent!: string | null;
  @OptionalText() manifestSecondParent!: string | null;
  @Column('bytea', { nullable: true }) manifest!: Buffer | null;
}

/** A new content of a file, brought in by a changeset. */
@Entity('changeset_files')
@ForeignKey(() => Changeset, ['installableId', 'number'], ['installableId', 'number'])
export class ChangesetFile {
  @PrimaryColumn('integer') installableId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  @PrimaryColumn('integer') number!: number;
  @Column('text') node!: string;
  @Column('text') parent!: string;
  @OptionalText() secondParent!: string | null;
  /** What Mercurial stores in front of the content: nearly always nothing, or else where the file was copied from. */
  @Column('bytea') metadata!: Buffer;
  /** The blob. For dependency XML it is the one with the pins filled in. */
  @Column('text') sha256!: string;
  @LargeNumber() size!: number;
}
