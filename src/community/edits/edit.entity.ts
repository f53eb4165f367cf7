import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { CreatedAt, Id, OptionalId, OptionalText } from '../../platform/database/columns.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { User } from '../../registry/owners/owner.entities.js';
import type { State } from './states.js';

export const EDIT_ACTIONS = ['create', 'edit', 'revert', 'undo', 'hide'] as const;

/** An edit is one change to a record, to annotations or to a list. It keeps the whole state that it left. */
@Entity('edits')
@Index(['installableId', 'id'])
@Index(['listId', 'id'])
export class Edit {
  @Id() id!: number;
  @OptionalId() @ForeignKey(() => Installable, { onDelete: 'CASCADE' }) installableId!: number | null;
  @OptionalId() @ForeignKey('lists', { onDelete: 'CASCADE' }) listId!: number | null;
  @CreatedAt() at!: Date;
  @Column('text') @Index() author!: string;
  @Column('text') action!: (typeof EDIT_ACTIONS)[number];
  /** The target is the edit that this one reverts to, undoes or hides. */
  @OptionalId() targetId!: number | null;
  @Column('text') comment!: string;
  /** Each changed field is named as `layer.field`. */
  @Column('text', { array: true }) fields!: string[];
  @Column('jsonb') state!: State;
  /** While the edit is hidden, this id names the last edit that can still carry its text. */
  @OptionalId() hiddenThrough!: number | null;
  @OptionalText() @ForeignKey(() => User) patrolledBy!: string | null;
}
