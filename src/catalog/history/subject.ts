import type { EntityManager } from 'typeorm';
import type { Caller } from '../../registry/auth/caller.js';
import type { SubjectKey } from './find-edit.js';
import type { State } from './states.js';

/** Something that has a history. It is locked for as long as the transaction that made this object lasts. */
export interface Subject {
  readonly key: SubjectKey;
  /** The fields that a revert leaves alone. */
  readonly unreverted: readonly string[];
  read(tx: EntityManager): Promise<State>;
  write(tx: EntityManager, caller: Caller, before: State, after: State): Promise<void>;
  /** Throws unless the caller could have made this change by hand. */
  authorize(caller: Caller, before: State, after: State): void;
  /** Removes what a hidden edit has left elsewhere. */
  forget?(tx: EntityManager, before: State, after: State): Promise<void>;
  audit(tx: EntityManager, caller: Caller, action: `${string}.${string}`, details: object): Promise<void>;
}
