import { Column, Entity, PrimaryColumn } from 'typeorm';
import { OfRevision } from '../../registry/revisions/revision.entities.js';

/** Stored when it is first asked for, so that no later release can change a digest by writing it differently. */
@Entity('oci_documents')
export class OciDocument {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('text') role!: 'manifest' | 'metadata' | 'sbom';
  /** `sha256:` and the hash of the content. */
  @Column('text') digest!: string;
  @Column('bytea') content!: Buffer;
}
