import { Column, Entity, Index } from 'typeorm';
import { CreatedAt, Id, OptionalId, OptionalText } from '../../platform/database/columns.js';
import type { Actor } from '../../platform/database/events.js';

@Entity('audit_records')
@Index(['owner', 'name', 'id'])
export class AuditRecord {
  @Id() id!: number;
  @CreatedAt() at!: Date;
  @Column('text') @Index() actor!: string;
  @Column('text') actorKind!: Actor['kind'];
  @OptionalId() tokenId!: number | null;
  @Column('text') action!: string;
  /** The owner, name and version are the event's subject. */
  @OptionalText() owner!: string | null;
  @OptionalText() name!: string | null;
  @OptionalText() version!: string | null;
  @Column('jsonb') details!: object;
}
