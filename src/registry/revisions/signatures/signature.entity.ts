import { Column, Entity, ManyToOne, PrimaryColumn, type Relation } from 'typeorm';
import { CreatedAt } from '../../../platform/database/columns.js';
import { GpgKey } from '../../keys/gpg-key.entity.js';
import { OfRevision } from '../revision.entities.js';

/** A detached signature over a revision's stored archive. It verified when it was added. */
@Entity('signatures')
export class Signature {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('integer') keyId!: number;
  @ManyToOne(() => GpgKey) key!: Relation<GpgKey>;
  /** The OpenPGP id of the primary key or subkey that signed. */
  @PrimaryColumn('text') issuer!: string;
  @Column('text') armored!: string;
  @Column('timestamptz') signedAt!: Date;
  @Column('text') addedBy!: string;
  @CreatedAt() createdAt!: Date;
}
