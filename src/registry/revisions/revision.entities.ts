import { Column, Entity, ForeignKey, Index, ManyToOne, PrimaryColumn, type Relation, Unique } from 'typeorm';
import type { Overrides } from '../../formats/aiidalab/app.js';
import type { Description } from '../../formats/description.js';
import type { Warning } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import type { ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import type { Usage } from '../../formats/galaxy/used-files.js';
import type { Declarations } from '../../formats/inspect/contents.js';
import type { KeptStatement } from '../../formats/statement.js';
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
import type { Origin, Provenance } from './revisions.schemas.js';

/**
 * Once a revision is public, only its overrides, statement, replacement and reasons for withdrawal ever change. Triggers
 * make PostgreSQL refuse any change to its identity, files, pins and changeset.
 */
@Entity('revisions')
@Unique(['installableId', 'version'])
@Index('revisions_unusual_idx', { synchronize: false })
export class Revision {
  @Id() id!: number;
  @Column('integer') installableId!: number;
  @ManyToOne(() => Installable, { nullable: false }) installable!: Relation<Installable>;

  /** The version is kept as it is shown: `baseVersion`, then `-r` and the rebuild number if there is one. */
  @Column('text') version!: string;
  @Column('text') baseVersion!: string;
  @Column('integer', { nullable: true }) rebuild!: number | null;
  /** A version is named by the upload, declared by the files, or counted up. The last two are provisional while private. */
  @Column('text') versionSource!: 'named' | 'files' | 'counter';

  @Column('text') message!: string;
  @Column('text') uploader!: string;
  @CreatedAt() createdAt!: Date;
  /** The time of publishing is null while the revision is private. */
  @OptionalTime() publishedAt!: Date | null;

  /** The sha256 and the size are those of the stored archive. */
  @Column('text') @Index() sha256!: string;
  @LargeNumber() size!: number;
  /** The extension, such as `.tar.gz`, follows from the archive's bytes and not from its uploaded name. */
  @Column('text') extension!: string;
  /** The files' digest covers their paths, bytes and executable bits, but not a suite's manifest. */
  @Column('text') @Index() filesDigest!: string;
  /** The content's digest covers the files and the pins. Two uploads with equal digests are the same upload. */
  @Column('text') contentDigest!: string;
  @Column('jsonb') declarations!: Declarations;
  /** The description is what the files say of the installable, stored without its empty fields. */
  @Column('jsonb', { default: {} }) description!: Description;
  /** The statement holds what the upload stated. The record fills in the rest when the revision is made public. */
  @Column('jsonb', { default: {} }) statement!: KeptStatement;
  @Column('jsonb') warnings!: Warning[];

  /** The origin says where a source found the revision. It is null for an upload. */
  @Column('jsonb', { nullable: true }) origin!: Origin | null;
  /** The overrides are what that source says in place of the revision's files. The source may correct them later. */
  @Column('jsonb', { nullable: true }) overrides!: Overrides | null;
  /** The provenance names the trusted CI job that uploaded the revision, if one did. */
  @Column('jsonb', { nullable: true }) provenance!: Provenance | null;
  /** A held revision was meant to be public, and waits for its installable to be approved. */
  @Flag() held!: boolean;
  /** A rejected revision is held again if its installable is resubmitted, but only until another takes its place. */
  @Flag() rejected!: boolean;

  @OptionalText() yankReason!: string | null;
  @OptionalText() quarantineReason!: string | null;
  @OptionalId() @ForeignKey(() => Revision) @Index() replacementId!: number | null;
}

/** Marks a column as naming a revision, so that the row is deleted when that revision is discarded. */
export const OfRevision = (): PropertyDecorator => ForeignKey(() => Revision, { onDelete: 'CASCADE' });

@Entity('revision_files')
export class RevisionFile implements IndexedFile {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  @Column('text') @Index() sha256!: string;
  @LargeNumber() size!: number;
  @Flag() executable!: boolean;
}

@Entity('revision_tools')
export class RevisionTool {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  @Column('text') @Index() toolId!: string;
  @Column('text') version!: string;
  /** The digest covers the tool's XML after macro expansion. */
  @Column('text') digest!: string;
  /** The usage names the other files that the tool uses. It is null where those were not traced. */
  @Column('jsonb', { nullable: true }) usage!: Usage | null;
  @Column('jsonb') summary!: ToolSummary;
  @Column('jsonb') details!: ToolDetails;
}

/** A pin is a `<repository>` element of a revision's files, resolved to an exact revision. */
@Entity('pins')
export class Pin {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text', { collation: 'C' }) path!: string;
  /** The position counts the `<repository>` elements of that file. */
  @PrimaryColumn('integer') position!: number;
  @Column('integer') @ForeignKey(() => Revision) @Index() pinnedId!: number;
  @Column('text') kind!: 'member' | 'dependency';
  /** A legacy pin comes from a tool_dependencies.xml. */
  @Flag() legacy!: boolean;
  @Flag() priorInstallationRequired!: boolean;
  /** A revision that is needed only to compile a package is not installed. */
  @Flag() onlyForCompiling!: boolean;
}
