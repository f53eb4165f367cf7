import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import type { EditNote } from '../../registry/installables/installables.schemas.js';
import { refuseConflicts, refuseOverwriting } from './conflicts.js';
import { Edit } from './edit.entity.js';
import type { Editable } from './editable.js';
import { EditEventKind } from './edits.events.js';
import { lastEdit } from './find-edit.js';
import { moderates } from './moderation.js';
import { changedFields, type State, valueIn } from './states.js';

export interface Intent extends EditNote, Partial<Pick<Edit, 'action' | 'targetId'>> {
  /** A write without `basedOn` is refused if it overwrites what someone else wrote in this layer. */
  cautiousIn?: 'annotations' | 'list';
  /** The write changes these fields in a way that cannot conflict. */
  commuting?: readonly string[];
}

/**
 * Adds an edit to the edit history, which nothing else does. Call it after a write, in its transaction and under the
 * editable's lock. It throws if the write would silently replace someone else's, and keeps nothing if nothing changed.
 */
export async function keepEdit(
  tx: EntityManager,
  caller: Caller,
  editable: Pick<Editable, 'key' | 'read'>,
  { comment = '', basedOn, cautiousIn, commuting = [], action, targetId }: Intent,
): Promise<Edit | undefined> {
  const { key } = editable;
  const [previous, state] = [await lastEdit(tx, key), await editable.read(tx)];
  const before = previous?.state ?? {};
  const fields = changedFields(before, state);
  if (previous && fields.length === 0) return undefined;

  const contested = fields.filter((field) => !commuting.includes(field));
  if (basedOn !== undefined) {
    const base = await lastEdit(tx, key, { id: basedOn });
    if (!base) {
      const message = `Edit ${basedOn} is not in this history.`;
      throw ShedError.of([{ code: 'invalid-request', path: 'basedOn', message }]);
    }
    const unseen = contested.filter((field) => !isDeepStrictEqual(valueIn(base.state, field), valueIn(before, field)));
    await refuseConflicts(tx, key, unseen);
  } else if (cautiousIn && previous) {
    const guarded = contested.filter((field) => field.startsWith(`${cautiousIn}.`));
    await refuseOverwriting(tx, caller, previous, state, guarded);
  }

  const patrolledBy = moderates(caller) ? caller.name : null;
  const edit = { ...key, author: caller.name, targetId, comment, fields, state, patrolledBy };
  return tx.save(tx.create(Edit, { ...edit, action: action ?? (previous ? 'edit' : 'create') }), {
    transaction: false,
  });
}

/** Writes a state, keeps it as an edit, and emits the event, if any. It does nothing if the state is as it was. */
export async function applyEdit(
  tx: EntityManager,
  caller: Caller,
  editable: Editable,
  [before, after]: [State, State],
  { event, ...intent }: Intent & { event?: EditEventKind },
): Promise<Edit | undefined> {
  if (changedFields(before, after).length === 0) return undefined;
  await editable.write(tx, caller, before, after);
  const edit = await keepEdit(tx, caller, editable, intent);
  if (edit && event) editable.emit(tx, caller, event, { edit: edit.id, fields: edit.fields, target: intent.targetId });
  return edit;
}
