import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import type { Caller } from '../../registry/auth/caller.js';
import { ListSubject } from '../lists/list-subject.js';
import { InstallableSubject } from '../records/installable-subject.js';
import { refuseConflicts } from './conflicts.js';
import { Edit } from './edit.entity.js';
import type { EditOutcome, EditView, Revert, Undo } from './edits.schemas.js';
import { editBefore, findEdit, lastEdit, refuseHidden } from './find-edit.js';
import { publicState } from './hiding.js';
import { viewEdit } from './edits.service.js';
import { applyEdit, type Intent } from './keep-edit.js';
import { type State, undone, valueIn, withValue } from './states.js';
import type { Subject } from './subject.js';

/** What can be done about an edit. Each correction is a new edit, and none brings back what is hidden. */
@Injectable()
export class CorrectionsService {
  constructor(private readonly db: Database) {}

  revert(caller: Caller, id: string, { layer, ...note }: Revert): Promise<EditOutcome> {
    return this.onEdit(caller, id, async (tx, edit, subject) => {
      const [current, then] = [await subject.read(tx), await publicState(tx, refuseHidden(edit))];
      const wanted = subject.unreverted.reduce(
        (state, field) => withValue(state, field, valueIn(current, field)),
        layer ? { ...current, [layer]: then[layer] } : then,
      );
      return correct(tx, caller, subject, [current, wanted], { ...note, action: 'revert', targetId: edit.id });
    });
  }

  undo(caller: Caller, id: string, note: Undo): Promise<EditOutcome> {
    return this.onEdit(caller, id, async (tx, edit, subject) => {
      const after = await publicState(tx, refuseHidden(edit));
      if (edit.action === 'create') throw new ShedError('invalid-request', `Nothing came before edit ${edit.id}.`);
      const before = await publicState(tx, await editBefore(tx, edit));
      // First, so that nobody learns of a conflict in what they could not have changed anyway.
      subject.authorize(caller, after, before);
      const current = await subject.read(tx);
      const { state, conflicts } = undone(current, before, after);
      await refuseConflicts(tx, subject.key, conflicts);
      return correct(tx, caller, subject, [current, state], { ...note, action: 'undo', targetId: edit.id });
    });
  }

  /** Whatever of it is still shown goes too. */
  hide(caller: Caller, id: string): Promise<EditView> {
    return this.onEdit(caller, id, async (tx, edit, subject) => {
      if (edit.hiddenThrough !== null) return viewEdit(tx, caller, edit);
      if (edit.state.list && !edit.state.list.published) {
        throw new ShedError('not-published', `Edit ${edit.id} is of a private list, so nobody else sees it.`);
      }
      const last = (await lastEdit(tx, subject.key)) as Edit;
      await tx.update(Edit, edit.id, { hiddenThrough: last.id, patrolledBy: edit.patrolledBy ?? caller.name });
      const change: [State, State] = [last.state, await publicState(tx, last)];
      const intent = { action: 'hide', targetId: edit.id, audited: 'edit.hide' } as const;
      if (!(await applyEdit(tx, caller, subject, change, intent))) {
        await subject.audit(tx, caller, 'edit.hide', { target: edit.id });
      }
      await subject.forget?.(tx, (await editBefore(tx, edit))?.state ?? {}, edit.state);
      return viewEdit(tx, caller, edit);
    });
  }

  /** Only in the history. A revert brings its text back. */
  reveal(caller: Caller, id: string): Promise<EditView> {
    return this.mark(caller, id, 'edit.reveal', (edit) => edit.hiddenThrough !== null && { hiddenThrough: null });
  }

  patrol(caller: Caller, id: string): Promise<EditView> {
    return this.mark(caller, id, 'edit.patrol', (edit) => !edit.patrolledBy && { patrolledBy: caller.name });
  }

  private mark(
    caller: Caller,
    id: string,
    action: `edit.${string}`,
    changeOf: (edit: Edit) => Partial<Pick<Edit, 'hiddenThrough' | 'patrolledBy'>> | false,
  ): Promise<EditView> {
    return this.onEdit(caller, id, async (tx, edit, subject) => {
      const change = changeOf(edit);
      if (change) {
        await tx.update(Edit, edit.id, change);
        await subject.audit(tx, caller, action, { target: edit.id });
      }
      return viewEdit(tx, caller, edit);
    });
  }

  private onEdit<Result>(
    caller: Caller,
    id: string,
    work: (tx: EntityManager, edit: Edit, subject: Subject) => Promise<Result>,
  ): Promise<Result> {
    return this.db.transaction(async (tx) => {
      const { installableId, listId } = await findEdit(tx, caller, id);
      const subject = await (installableId === null
        ? ListSubject.lock(tx, caller, String(listId))
        : InstallableSubject.lock(tx, { id: installableId }));
      // Again, because it may have been hidden while this waited for the lock.
      return work(tx, await findEdit(tx, caller, id), subject);
    });
  }
}

async function correct(
  tx: EntityManager,
  caller: Caller,
  subject: Subject,
  change: [State, State],
  intent: Intent & { action: 'revert' | 'undo' },
): Promise<EditOutcome> {
  subject.authorize(caller, ...change);
  const edit = await applyEdit(tx, caller, subject, change, { ...intent, audited: `edit.${intent.action}` });
  return { edit: edit ? await viewEdit(tx, caller, edit) : null };
}
