import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Flag } from '../../platform/database/columns.js';

/** The note holds what later imports and the mirror must know of a repository. Earlier releases left none. */
@Entity('import_notes')
export class ImportNote {
  @PrimaryColumn('text') owner!: string;
  @PrimaryColumn('text') name!: string;
  /** A Tool Shed finds a deprecated repository only under its own capitals, and no longer tells them. */
  @Column('text') spelledOwner!: string;
  @Column('text') spelledName!: string;
  /** Until its first import has come to its end, a repository has only its older revisions. */
  @Flag() partial!: boolean;
}
