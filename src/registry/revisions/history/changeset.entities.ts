/** An installable's public revisions as Mercurial history. It is stored, never recomputed, so that ids never move. */
import { Column, Entity, ForeignKey, PrimaryColumn, Unique } from 'typeorm';
import { LargeNumber, OptionalText } from '../../../platform/database/columns.js';
import { Installable } from '../../installables/installable.entities.js';
import { Revision } from '../revision.entities.js';

@Entity('changesets')
@Unique(['installableId', 'node'])
export class Changeset {
  @PrimaryColumn('integer') @ForeignKey(() => Installable) installableId!: number;
  /** Its position in the history, from 0: Galaxy's `ctx_rev`. */
  @PrimaryColumn('integer') number!: number;
  @Column('text') node!: string;
  @Column('text') parent!: string;
  @Column('bytea') text!: Buffer;
  @Column('integer', { nullable: true, unique: true }) @ForeignKey(() => Revision) revisionId!: number | null;
  /** The number of the first changeset of its series, within which Galaxy updates in place. */
  @Column('integer') series!: number;

  @Column('text') manifestNode!: string;
  /** Both are null where no file changed, and so the manifest is the parent's. */
  @OptionalText() manifestParent!: string | null;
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
  /** What Mercurial stores in front of the content, which is nearly always nothing. */
  @Column('bytea') metadata!: Buffer;
  /** The blob. For dependency XML it is the one with the pins filled in. */
  @Column('text') sha256!: string;
  @LargeNumber() size!: number;
}
