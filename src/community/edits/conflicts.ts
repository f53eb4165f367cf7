/** An edit may replace someone else's only if its author knows of that other edit. */
import { isDeepStrictEqual } from 'node:util';
import { ArrayContains, type EntityManager } from 'typeorm';
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Edit } from './edit.entity.js';
import { type EditableKey, editsOf, keyOf, lastEditOf } from './find-edit.js';
import { except, itemsOf, type State, valueIn } from './states.js';

/** Throws if any fields are given, and names the last edit of each in the error. */
export async function refuseConflicts(tx: EntityManager, key: EditableKey, fields: readonly string[]): Promise<void> {
  const faults: Fault[] = [];
  for (const path of fields) {
    const edit = await lastEditOf(tx, key, path);
    if (edit) faults.push(conflictWith(edit, path));
  }
  if (faults.length > 0) throw ShedError.of(faults);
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
    const way = ` To replace it, say that yours is based on edit ${previous.id} (\`basedOn\`, or \`--based-on\`).`;
    if (theirs) faults.push(conflictWith(theirs, path, way));
  }
  if (faults.length > 0) throw ShedError.of(faults);
}

/** Returns the value, or the items, that a change drops. An item that has only gained details is not lost. */
function lostParts(was: unknown, is: unknown): unknown[] {
  if (!Array.isArray(was)) return was === undefined ? [] : [was];
  const isPartOf = (item: unknown, other: unknown): boolean =>
    typeof item === 'object' && isDeepStrictEqual({ ...(other as object), ...item }, other);
  return except(was, is).filter((item) => !itemsOf(is).some((other) => isPartOf(item, other)));
}

function conflictWith({ id, author, hiddenThrough }: Edit, path: string, way = ''): Fault {
  const by = hiddenThrough === null ? author : 'Someone';
  return { code: 'edit-conflict', path, message: `${by} changed it in edit ${id}.${way}` };
}
