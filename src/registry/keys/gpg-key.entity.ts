import { Column, Entity, ForeignKey, Unique } from 'typeorm';
import type { KeyPart, PublicKey } from '../../formats/openpgp/index.js';
import { CreatedAt, Id } from '../../platform/database/columns.js';
import { Owner } from '../owners/owner.entities.js';

@Entity('gpg_keys')
@Unique(['owner', 'fingerprint'])
export class GpgKey implements PublicKey {
  @Id() id!: number;
  @Column('text') @ForeignKey(() => Owner) owner!: string;
  @Column('text') fingerprint!: string;
  @Column('text') armored!: string;
  @Column('text', { array: true }) userIds!: string[];
  /** Every part is marked as revoked once the owner has revoked the key here, whatever the key itself says. */
  @Column('jsonb') parts!: KeyPart[];
  @CreatedAt() createdAt!: Date;
}
