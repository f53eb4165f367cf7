import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { CreatedAt, Id, OptionalId, OptionalText } from '../../platform/database/columns.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { User } from '../../registry/owners/owner.entities.js';
import type { State } from './states.js';

export const EDIT_ACTIONS = ['create', 'edit', 'revert', 'undo', 'hide'] as const;

/** One change to an installable's record and annotations, or to a list, with all that they said afterwards. */
@Entity('edits')
@Index(['installableId', 'id'])
@Index(['listId', 'id'])
export class Edit {
  @Id() id!: number;
  @OptionalId() @ForeignKey(() => Installable) installableId!: number | null;
  @OptionalId() @ForeignKey('lists', { onDelete: 'CASCADE' }) listId!: number | null;
  @CreatedAt() at!: Date;
  @Column('text') @ForeignKey(() => User) @Index() author!: string;
  @Column('text') action!: (typeof EDIT_ACTIONS)[number];
  /** The edit that it reverts to, undoes or hides. */
  @OptionalId() targetId!: number | null;
  @Column('text') comment!: string;
  /** What it changed, as `layer.field`. */
  @Column('text', { array: true }) fields!: string[];
  @Column('jsonb') state!: State;
  /** Set while it is hidden: the last edit that can still carry its text. */
  @OptionalId() hiddenThrough!: number | null;
  @OptionalText() @ForeignKey(() => User) patrolledBy!: string | null;
}
