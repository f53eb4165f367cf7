import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { InstallableName } from '../../formats/names.js';
import { CreatedAt, Flag, Id } from '../../platform/database/columns.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { Owner, User } from '../../registry/owners/owner.entities.js';

export interface ListItem extends InstallableName {
  /** An item without a version means whichever revision is the latest. */
  version?: string;
  note?: string;
}

@Entity('lists')
export class List {
  @Id() id!: number;
  @Column('text') @ForeignKey(() => Owner) @Index() owner!: string;
  @Column('text') title!: string;
  @Column('text') description!: string;
  @Flag() published!: boolean;
  /** A list can be featured only while it is published. */
  @Flag() featured!: boolean;
  /** The items need no foreign key: public versions never go away, and `DeletedItems` takes out a deleted name. */
  @Column('jsonb') items!: ListItem[];
  @CreatedAt() createdAt!: Date;
  @CreatedAt() updatedAt!: Date;
}

@Entity('favourites')
export class Favourite {
  @PrimaryColumn('text') @ForeignKey(() => User) userName!: string;
  @PrimaryColumn('integer') @ForeignKey(() => Installable, { onDelete: 'CASCADE' }) installableId!: number;
  @CreatedAt() createdAt!: Date;
}
