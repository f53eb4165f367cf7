import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Guides } from '../../formats/guides/guides.js';
import { CreatedAt } from '../../platform/database/columns.js';

export const THE_GUIDES = 1;

/** There is at most one, so a load replaces all or nothing. */
@Entity('guide_sets')
export class GuideSet {
  @PrimaryColumn('integer') id!: number;
  @Column('jsonb') guides!: Guides;
  @CreatedAt() loadedAt!: Date;
}
