import { EventKind, type Subject } from '../../platform/database/events.js';

/** An edit's event holds none of its text, because the audit log cannot hide a text again. */
export interface EditDetails {
  list?: number;
  edit?: number;
  fields?: string[];
  /** The target is the edit that was reverted to, undone, hidden, revealed or patrolled. */
  target?: number | null;
}

export class EditEventKind extends EventKind<Subject, EditDetails> {}

export const InstallableAnnotated = new EditEventKind('installable.annotate');
export const EditReverted = new EditEventKind('edit.revert');
export const EditUndone = new EditEventKind('edit.undo');
export const EditHidden = new EditEventKind('edit.hide');
export const EditRevealed = new EditEventKind('edit.reveal');
export const EditPatrolled = new EditEventKind('edit.patrol');
