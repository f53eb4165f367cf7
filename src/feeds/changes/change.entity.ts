import { Column, Entity, ForeignKey } from 'typeorm';
import { Id } from '../../platform/database/columns.js';
import { AuditRecord } from '../../registry/audit/audit-record.entity.js';

/** A change is an audit record that everyone may see. The ids of changes are in the order of their commits. */
@Entity('changes')
export class Change {
  @Id() id!: number;
  @Column('integer', { unique: true }) @ForeignKey(() => AuditRecord) auditId!: number;
}
