/** Later edits carry on what a hidden edit wrote, so its text has to be taken out of their states too. */
import { isDeepStrictEqual } from 'node:util';
import { type EntityManager, LessThanOrEqual, MoreThan } from 'typeorm';
import { withoutChange } from '../../formats/prose-changes.js';
import type { Edit } from '../edits/edit.entity.js';
import { editsOf, keyOf, shownBefore } from '../edits/find-edit.js';
import { changedFields, itemsOf, type State, valueIn, withValue } from '../edits/states.js';

/** In these fields, a later edit may keep part of a hidden text. */
const PROSE = ['synopsis', 'description', 'title', 'subtitle', 'sponsor', 'license', 'notes', 'note', 'reason'];
/** The `published` flag holds no text, and making a list private would lock the moderator out of it. */
const NEVER_HIDDEN = 'list.published';

type Fields = Partial<Record<string, unknown>>;

/** Returns the state after an edit, as if no hidden edit had been made. */
export async function publicState(db: EntityManager, edit: Edit | null): Promise<State> {
  if (!edit) return {};
  let { state } = edit;
  /** A field that gets an earlier value back maps to that value's edit, which may hold older hidden text. */
  const takenFrom = new Map<string, number>();
  for (const hidden of await editsOf(db, keyOf(edit), { id: LessThanOrEqual(edit.id), hiddenThrough: MoreThan(0) })) {
    const reaches = (id = edit.id): boolean => id <= (hidden.hiddenThrough ?? 0);
    if (![edit.id, ...takenFrom.values()].some(reaches)) continue;
    const before = await shownBefore(db, hidden);
    for (const field of changedFields(before?.state ?? {}, hidden.state)) {
      if (field === NEVER_HIDDEN || !reaches(takenFrom.get(field))) continue;
      const [was, became, is] = [before?.state ?? {}, hidden.state, state].map((each) => valueIn(each, field));
      state = withValue(state, field, without(field.slice(field.indexOf('.') + 1), was, became, is));
      takenFrom.set(field, before?.id ?? 0);
    }
  }
  return state;
}

/** Returns what a value would be now, had it not been changed from `was` to `became`. */
function without(name: string, was: unknown, became: unknown, is: unknown): unknown {
  if (isDeepStrictEqual(is, became)) return was;
  if (Array.isArray(is)) {
    return is.flatMap((item: unknown) => {
      const [wasItem, becameItem] = [was, became].map((items) => itemsOf(items).find((each) => isSameItem(each, item)));
      if (becameItem === undefined) return [item];
      return wasItem === undefined ? [] : [without('', wasItem, becameItem, item)];
    });
  }
  if (typeof is === 'string') return PROSE.includes(name) ? withoutChange(textOf(was), textOf(became), is) : is;
  if (!isFields(is) || !isFields(became)) return is;
  const parts = Object.entries(is).map(([key, part]): [string, unknown] => [
    key,
    PROSE.includes(key) ? textOf(without(key, isFields(was) ? was[key] : undefined, became[key], part)) : part,
  ]);
  return Object.fromEntries(parts);
}

/** An author, or an item of a list, stays itself when its details change. */
function isSameItem(left: unknown, right: unknown): boolean {
  return isFields(left) && isFields(right) ? left.owner === right.owner && left.name === right.name : left === right;
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}
