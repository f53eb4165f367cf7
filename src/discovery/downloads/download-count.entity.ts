import { Column, Entity, PrimaryColumn } from 'typeorm';
import { OfRevision } from '../../registry/revisions/revision.entities.js';

/** A use is a download of the archive, or a request for a citation or an environment. */
export type Use = 'download' | 'citation' | 'environment';

@Entity('download_counts')
export class DownloadCount {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  /** Days are counted in UTC. */
  @PrimaryColumn('date') day!: string;
  @PrimaryColumn('text', { default: 'download' }) kind!: Use;
  @Column('integer') count!: number;
}
