import type { EntityManager } from 'typeorm';
import type { Caller } from '../../registry/access/caller.js';
import { type EditDetails, EditEventKind } from './edits.events.js';
import type { EditableKey } from './find-edit.js';
import type { State } from './states.js';

/** An editable is something whose edits are kept. It stays locked until the transaction that made the object ends. */
export interface Editable {
  readonly key: EditableKey;
  /** A revert leaves these fields alone. */
  readonly unreverted: readonly string[];
  read(tx: EntityManager): Promise<State>;
  write(tx: EntityManager, caller: Caller, before: State, after: State): Promise<void>;
  /** Throws unless the caller could have made this change by hand. */
  authorize(caller: Caller, before: State, after: State): void;
  /** Removes what a hidden edit has left elsewhere. */
  forget?(tx: EntityManager, before: State, after: State): Promise<void>;
  /** Emits an event whose subject is the installable, or the list's owner. */
  emit(tx: EntityManager, caller: Caller, kind: EditEventKind, details: EditDetails): void;
}
