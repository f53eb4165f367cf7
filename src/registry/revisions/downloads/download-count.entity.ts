import { Column, Entity, PrimaryColumn } from 'typeorm';
import { OfRevision } from '../revision.entities.js';

@Entity('download_counts')
export class DownloadCount {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  /** In UTC. */
  @PrimaryColumn('date') day!: string;
  @Column('integer') count!: number;
}
