import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../../registry/access/caller.js';
import { refuseBlockedUndo } from '../edits/conflicts.js';
import { Edit } from '../edits/edit.entity.js';
import type { Editable } from '../edits/editable.js';
import {
  EditEventKind,
  EditHidden,
  EditPatrolled,
  EditRevealed,
  EditReverted,
  EditUndone,
} from '../edits/edits.events.js';
import { editBefore, lastEdit } from '../edits/find-edit.js';
import { applyEdit, type Intent } from '../edits/keep-edit.js';
import { type State, undone, valueIn, withValue } from '../edits/states.js';
import { EditableList } from '../lists/editable-list.js';
import { EditableInstallable } from '../records/editable-installable.js';
import type { EditOutcome, EditView, Revert, Undo } from './edits.schemas.js';
import { viewEdit } from './edits.service.js';
import { publicState } from './hiding.js';
import { findEdit, refuseHidden } from './visible-edits.js';

/** Corrections revert, undo, hide and patrol edits. Each new state is a new edit, and none brings back hidden text. */
@Injectable()
export class CorrectionsService {
  constructor(private readonly db: Database) {}

  revert(caller: Caller, id: string, { layer, ...note }: Revert): Promise<EditOutcome> {
    return this.onEdit(caller, id, async (tx, edit, editable) => {
      const [current, then] = [await editable.read(tx), await publicState(tx, refuseHidden(edit))];
      const wanted = editable.unreverted.reduce(
        (state, field) => withValue(state, field, valueIn(current, field)),
        layer ? { ...current, [layer]: then[layer] } : then,
      );
      return correct(tx, caller, editable, [current, wanted], { ...note, action: 'revert', targetId: edit.id });
    });
  }

  undo(caller: Caller, id: string, note: Undo): Promise<EditOutcome> {
    return this.onEdit(caller, id, async (tx, edit, editable) => {
      const after = await publicState(tx, refuseHidden(edit));
      if (edit.action === 'create') throw new ShedError('invalid-request', `Nothing came before edit ${edit.id}.`);
      const before = await publicState(tx, await editBefore(tx, edit));
      // Access is checked first, so that nobody learns of a conflict in what they could not have changed anyway.
      editable.authorize(caller, after, before);
      const current = await editable.read(tx);
      const { state, conflicts } = undone(current, before, after);
      await refuseBlockedUndo(tx, edit, conflicts);
      return correct(tx, caller, editable, [current, state], { ...note, action: 'undo', targetId: edit.id });
    });
  }

  /** Hides an edit, and takes back whatever part of it the editable still shows. */
  hide(caller: Caller, id: string): Promise<EditView> {
    return this.onEdit(caller, id, async (tx, edit, editable) => {
      if (edit.hiddenThrough !== null) return viewEdit(tx, caller, edit);
      if (edit.state.list && !edit.state.list.published) {
        throw new ShedError('not-published', `Edit ${edit.id} is of a private list, so nobody else sees it.`);
      }
      const last = (await lastEdit(tx, editable.key)) as Edit;
      await tx.update(Edit, edit.id, { hiddenThrough: last.id, patrolledBy: edit.patrolledBy ?? caller.name });
      const change: [State, State] = [last.state, await publicState(tx, last)];
      const intent = { action: 'hide', targetId: edit.id, event: EditHidden } as const;
      if (!(await applyEdit(tx, caller, editable, change, intent))) {
        editable.emit(tx, caller, EditHidden, { target: edit.id });
      }
      await editable.forget?.(tx, (await editBefore(tx, edit))?.state ?? {}, edit.state);
      return viewEdit(tx, caller, edit);
    });
  }

  /** Shows an edit in the edit history again. Its text returns to the editable only with a revert. */
  reveal(caller: Caller, id: string): Promise<EditView> {
    return this.mark(caller, id, EditRevealed, (edit) => edit.hiddenThrough !== null && { hiddenThrough: null });
  }

  patrol(caller: Caller, id: string): Promise<EditView> {
    return this.mark(caller, id, EditPatrolled, (edit) => !edit.patrolledBy && { patrolledBy: caller.name });
  }

  private mark(
    caller: Caller,
    id: string,
    event: EditEventKind,
    changeOf: (edit: Edit) => Partial<Pick<Edit, 'hiddenThrough' | 'patrolledBy'>> | false,
  ): Promise<EditView> {
    return this.onEdit(caller, id, async (tx, edit, editable) => {
      const change = changeOf(edit);
      if (change) {
        await tx.update(Edit, edit.id, change);
        editable.emit(tx, caller, event, { target: edit.id });
      }
      return viewEdit(tx, caller, edit);
    });
  }

  private onEdit<Result>(
    caller: Caller,
    id: string,
    work: (tx: EntityManager, edit: Edit, editable: Editable) => Promise<Result>,
  ): Promise<Result> {
    return this.db.write(caller, async (tx) => {
      const { installableId, listId } = await findEdit(tx, caller, id);
      const editable = await (installableId === null
        ? EditableList.lock(tx, caller, String(listId))
        : EditableInstallable.lock(tx, { id: installableId }));
      // The edit is read again, because it may have been hidden while the transaction waited for the lock.
      return work(tx, await findEdit(tx, caller, id), editable);
    });
  }
}

async function correct(
  tx: EntityManager,
  caller: Caller,
  editable: Editable,
  change: [State, State],
  intent: Intent & { action: 'revert' | 'undo' },
): Promise<EditOutcome> {
  editable.authorize(caller, ...change);
  const edit = await applyEdit(tx, caller, editable, change, {
    ...intent,
    event: intent.action === 'revert' ? EditReverted : EditUndone,
  });
  return { edit: edit ? await viewEdit(tx, caller, edit) : null };
}
