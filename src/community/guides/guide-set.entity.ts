import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Guides } from '../../formats/guides/guides.js';
import { CreatedAt } from '../../platform/database/columns.js';

export const THE_GUIDES = 1;

/** A shed has at most one set of guides, so a load replaces all of them or none. */
@Entity('guide_sets')
export class GuideSet {
  @PrimaryColumn('integer') id!: number;
  @Column('jsonb') guides!: Guides;
  @CreatedAt() loadedAt!: Date;
}
