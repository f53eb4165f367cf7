import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { CreatedAt, Id, OptionalId, OptionalText } from '../../platform/database/columns.js';
import { User } from '../users/user.entities.js';

@Entity('audit_records')
@Index(['owner', 'name', 'id'])
export class AuditRecord {
  @Id() id!: number;
  @CreatedAt() at!: Date;
  @Column('text') @ForeignKey(() => User) @Index() actor!: string;
  @OptionalId() tokenId!: number | null;
  @Column('text') action!: string;
  /** What it was done to: a user or group; with `name`, an installable; with `version` too, a revision. */
  @OptionalText() owner!: string | null;
  @OptionalText() name!: string | null;
  @OptionalText() version!: string | null;
  @Column('jsonb') details!: object;
}
