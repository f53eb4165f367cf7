import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { OptionalText } from '../../platform/database/columns.js';
import { OfRevision } from '../../registry/revisions/revision.entities.js';

/** A row is one `WorkflowNeed`, as the files state it. What answers it on this shed is looked up at each read. */
@Entity('workflow_tools')
@Index(['owner', 'name'])
export class WorkflowTool {
  @PrimaryColumn('integer') @OfRevision() revisionId!: number;
  @PrimaryColumn('integer') position!: number;
  @Column('text') workflow!: string;
  @OptionalText() shed!: string | null;
  @OptionalText() owner!: string | null;
  @OptionalText() name!: string | null;
  @OptionalText() changeset!: string | null;
  @OptionalText() toolId!: string | null;
  @OptionalText() toolVersion!: string | null;
  @OptionalText() url!: string | null;
  @OptionalText() problem!: string | null;
}
