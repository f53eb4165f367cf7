import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Flag, Id } from '../../platform/database/columns.js';

@Entity('tags')
export class Tag {
  @Id() id!: number;
  /** The name is kept as its creator spelt it. */
  @Column('text') name!: string;
  /** A tag is matched by its key, which `tagKey` makes from the name. */
  @Column('text', { unique: true }) key!: string;
  @Column('text', { default: '' }) description!: string;
  /** An implicit tag came to exist by being given to an installable. */
  @Flag() implicit!: boolean;
}

@Entity('taggings')
export class Tagging {
  @PrimaryColumn('integer') @ForeignKey('installables', { onDelete: 'CASCADE' }) installableId!: number;
  @PrimaryColumn('integer') @ForeignKey(() => Tag) @Index() tagId!: number;
}

export function tagKey(name: string): string {
  return name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}
