import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Flag, Id } from '../../platform/database/columns.js';

@Entity('tags')
export class Tag {
  @Id() id!: number;
  /** As its creator spelt it. */
  @Column('text') name!: string;
  /** What it is matched by: see `tagKey`. */
  @Column('text', { unique: true }) key!: string;
  @Column('text', { default: '' }) description!: string;
  /** It was made by giving it to an installable. */
  @Flag() implicit!: boolean;
}

@Entity('taggings')
export class Tagging {
  @PrimaryColumn('integer') @ForeignKey('installables') installableId!: number;
  @PrimaryColumn('integer') @ForeignKey(() => Tag) @Index() tagId!: number;
}

export function tagKey(name: string): string {
  return name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}
