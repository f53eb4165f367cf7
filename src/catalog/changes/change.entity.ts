import { Column, Entity, ForeignKey } from 'typeorm';
import { Id } from '../../platform/database/columns.js';
import { AuditRecord } from '../../registry/audit/audit-record.entity.js';

/** An audit record that everyone may see. A trigger writes these, so that their ids are in the order of the commits. */
@Entity('changes')
export class Change {
  @Id() id!: number;
  @Column('integer', { unique: true }) @ForeignKey(() => AuditRecord) auditId!: number;
}
