import type { EntityManager } from 'typeorm';
import type { Caller } from '../../registry/access/caller.js';
import { type EditDetails, EditEventKind } from './edits.events.js';
import type { EditableKey } from './find-edit.js';
import type { State } from './states.js';

/** An editable is something whose edits are kept. It is locked for as long as the transaction that made this object lasts. */
export interface Editable {
  readonly key: EditableKey;
  /** The fields that a revert leaves alone. */
  readonly unreverted: readonly string[];
  read(tx: EntityManager): Promise<State>;
  write(tx: EntityManager, caller: Caller, before: State, after: State): Promise<void>;
  /** Throws unless the caller could have made this change by hand. */
  authorize(caller: Caller, before: State, after: State): void;
  /** Removes what a hidden edit has left elsewhere. */
  forget?(tx: EntityManager, before: State, after: State): Promise<void>;
  /** Emits an event about this thing. */
  emit(tx: EntityManager, caller: Caller, kind: EditEventKind, details: EditDetails): void;
}
