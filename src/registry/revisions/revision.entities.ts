import { Column, Entity, ForeignKey, Index, ManyToOne, PrimaryColumn, type Relation, Unique } from 'typeorm';
import type { Overrides } from '../../formats/aiidalab/app.js';
import type { Description } from '../../formats/description.js';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import type { ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import type { Declarations } from '../../formats/inspect/contents.js';
import {
  CreatedAt,
  Flag,
  Id,
  LargeNumber,
  OptionalId,
  OptionalText,
  OptionalTime,
} from '../../platform/database/columns.js';
import { Installable } from '../installables/installable.entities.js';
import type { Origin } from './revisions.schemas.js';

/** Once it is public, only `overrides` and the fields for withdrawing it ever change. */
@Entity('revisions')
@Unique(['installableId', 'version'])
@Index('revisions_unusual_idx', { synchronize: false })
export class Revision {
  @Id() id!: number;
  @Column('integer') installableId!: number;
  @ManyToOne(() => Installable, { nullable: false }) installable!: Relation<Installable>;

  /** As it is shown: `baseVersion`, then `-r` and the rebuild number if there is one. */
  @Column('text') version!: string;
  @Column('text') baseVersion!: string;
  @Column('integer', { nullable: true }) rebuild!: number | null;
  /** Unless it was named, a private revision's version is provisional. */
  @Column('text') versionSource!: 'named' | 'files' | 'counter';

  @Column('text') message!: string;
  @Column('text') uploader!: string;
  @CreatedAt() createdAt!: Date;
  /** Null while it is private. */
  @OptionalTime() publishedAt!: Date | null;

  /** Of the stored archive. */
  @Column('text') sha256!: string;
  @LargeNumber() size!: number;
  /** `.tar`, `.tar.gz` or `.tar.bz2`, going by its content. */
  @Column('text') extension!: string;
  /** Of the paths, bytes and executable bits, without a suite's manifest. */
  @Column('text') @Index() filesDigest!: string;
  /** Of the files and the pins. Two uploads with the same one are the same upload. */
  @Column('text') contentDigest!: string;
  @Column('jsonb') declarations!: Declarations;
  /** Without its empty fields. */
  @Column('jsonb', { default: {} }) description!: Description;
  @Column('jsonb') warnings!: Warning[];

  /** Where a source found it. */
  @Column('jsonb', { nullable: true }) origin!: Origin | null;
  /** What that source says of it in place of its files, which it may come to correct. */
  @Column('jsonb', { nullable: true }) overrides!: Overrides | null;
  /** It was meant to be public, and waits for its installable to be approved. */
  @Flag() held!: boolean;

  @OptionalText() yankReason!: string | null;
  @OptionalText() quarantineReason!: string | null;
  @OptionalId() @ForeignKey(() => Revision) @Index() replacementId!: number | null;
}

/** The rows of a discarded revision go with it. */
export const OfRevision = (): PropertyDecorator => ForeignKey(() => Revision, { onDelete: 'CASCADE' });

@Entity('revision_files')
export class RevisionFile implements IndexedFile {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  @Column('text') sha256!: string;
  @LargeNumber() size!: number;
  @Flag() executable!: boolean;
}

@Entity('revision_tools')
export class RevisionTool {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  @Column('text') @Index() toolId!: string;
  @Column('text') version!: string;
  /** Of the XML after macro expansion. */
  @Column('text') digest!: string;
  @Column('jsonb') summary!: ToolSummary;
  @Column('jsonb') details!: ToolDetails;
}

/** A `<repository>` element of a revision's files, resolved to an exact revision. */
@Entity('pins')
export class Pin {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  /** Among the `<repository>` elements of that file. */
  @PrimaryColumn('integer') position!: number;
  @Column('integer') @ForeignKey(() => Revision) @Index() pinnedId!: number;
  @Column('text') kind!: 'member' | 'dependency';
  /** From a tool_dependencies.xml. */
  @Flag() legacy!: boolean;
  @Flag() priorInstallationRequired!: boolean;
  /** Needed only to compile a package, so not installed. */
  @Flag() onlyForCompiling!: boolean;
}
