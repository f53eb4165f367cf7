/** An edit may replace someone else's only if its author knows of that other edit. */
import { isDeepStrictEqual } from 'node:util';
import { ArrayContains, type EntityManager, MoreThan } from 'typeorm';
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Edit } from './edit.entity.js';
import { type EditableKey, editBefore, editsOf, keyOf, lastEditOf } from './find-edit.js';
import { except, itemsOf, type State, undone, valueIn } from './states.js';

/** Throws if any fields are given, and names the last edit of each in the error. */
export async function refuseConflicts(tx: EntityManager, key: EditableKey, fields: readonly string[]): Promise<void> {
  const faults: Fault[] = [];
  for (const path of fields) {
    const edit = await lastEditOf(tx, key, path);
    if (edit) faults.push(conflictWith(edit, path));
  }
  if (faults.length > 0) throw ShedError.of(faults);
}

/**
 * Throws if any fields are given, and names for each the edit since which the undo is impossible. That need not be the
 * field's last edit, which may have changed only other items.
 */
export async function refuseBlockedUndo(tx: EntityManager, edit: Edit, fields: readonly string[]): Promise<void> {
  if (fields.length === 0) return;
  const before = (await editBefore(tx, edit))?.state ?? {};
  const later = await editsOf(tx, keyOf(edit), { id: MoreThan(edit.id) });
  const blockers = fields.map((path) => {
    const edits = later.filter((each) => each.fields.includes(path));
    const lastUndoable = edits.findIndex(({ state }) => !undone(state, before, edit.state).conflicts.includes(path));
    return { path, blocker: edits[(lastUndoable < 0 ? edits.length : lastUndoable) - 1] ?? edits[0] ?? edit };
  });
  const isUndone = blockers.every(({ blocker }) => blocker.action === 'undo' && blocker.targetId === edit.id);
  throw ShedError.of(
    blockers.map(({ path, blocker }) => conflictWith(blocker, path)),
    isUndone
      ? `That was an undo of edit ${edit.id}, so there is no need for another.`
      : 'Undo the later edit first, or change the field by hand.',
  );
}

/** Refuses to drop a value or an item that someone else wrote. */
export async function refuseOverwriting(
  tx: EntityManager,
  caller: Caller,
  previous: Edit,
  after: State,
  fields: readonly string[],
): Promise<void> {
  const faults: Fault[] = [];
  for (const path of fields) {
    let lost = lostParts(valueIn(previous.state, path), valueIn(after, path));
    const edits = lost.length === 0 ? [] : await editsOf(tx, keyOf(previous), { fields: ArrayContains([path]) });
    const theirs = edits.find((edit, index) => {
      const earlier = [valueIn(edits[index + 1]?.state ?? {}, path)].flat();
      const written = except(lost, earlier);
      lost = except(lost, written);
      return written.length > 0 && edit.author !== caller.name;
    });
    if (theirs) faults.push(conflictWith(theirs, path));
  }
  const way = `To replace it, say that yours is based on edit ${previous.id} (\`basedOn\`, or \`--based-on\`).`;
  if (faults.length > 0) throw ShedError.of(faults, `Look at their edit, and make yours on top of it. ${way}`);
}

/** Returns the value, or the items, that a change drops. An item that has only gained details is not lost. */
function lostParts(was: unknown, is: unknown): unknown[] {
  if (!Array.isArray(was)) return was === undefined ? [] : [was];
  const isPartOf = (item: unknown, other: unknown): boolean =>
    typeof item === 'object' && isDeepStrictEqual({ ...(other as object), ...item }, other);
  return except(was, is).filter((item) => !itemsOf(is).some((other) => isPartOf(item, other)));
}

function conflictWith({ id, author, hiddenThrough }: Edit, path: string): Fault {
  const by = hiddenThrough === null ? author : 'Someone';
  return { code: 'edit-conflict', path, message: `${by} changed it in edit ${id}.` };
}
