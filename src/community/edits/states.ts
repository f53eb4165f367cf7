/** These functions compare and combine the states that edits leave behind. */
import { isDeepStrictEqual } from 'node:util';
import { createPatch, type Operation } from 'rfc6902';
import { withChange } from '../../formats/fields.js';

/** A state has layers of non-empty fields: `record` and `annotations` for an installable, `list` for a list. */
export type State = Partial<Record<string, Partial<Record<string, unknown>>>>;

/** Matching the items of two arrays takes time in proportion to the product of their lengths. */
const MAX_PAIRS = 900;

/** Returns a field's value. Here and below, a field is named as `layer.field`. */
export function valueIn(state: State, field: string): unknown {
  const [layer = '', name = ''] = field.split('.');
  return state[layer]?.[name];
}

export function withValue(state: State, field: string, value: unknown): State {
  const [layer = '', name = ''] = field.split('.');
  return { ...state, [layer]: withChange(state[layer] ?? {}, { [name]: value ?? null }) };
}

export function changedFields(before: State, after: State): string[] {
  const fields = [before, after].flatMap((state) =>
    Object.entries(state).flatMap(([layer, values]) => Object.keys(values ?? {}).map((name) => `${layer}.${name}`)),
  );
  return [...new Set(fields)]
    .filter((field) => !isDeepStrictEqual(valueIn(before, field), valueIn(after, field)))
    .sort();
}

/** Returns the difference as a JSON Patch, in which long arrays are replaced whole. */
export function patchBetween(before: State, after: State): Operation[] {
  return createPatch(before, after, (from: unknown, to: unknown, pointer): Operation[] | undefined => {
    if (itemsOf(from).length * itemsOf(to).length <= MAX_PAIRS) return undefined;
    return isDeepStrictEqual(from, to) ? [] : [{ op: 'replace', path: pointer.toString(), value: to }];
  });
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Returns the items of one array that another lacks. */
export function except(items: unknown, others: unknown): unknown[] {
  return itemsOf(items).filter((item) => !itemsOf(others).some((other) => isDeepStrictEqual(item, other)));
}

/** Takes one edit back, and keeps what came later. Where a later edit changed the same thing, that is a conflict. */
export function undone(current: State, before: State, after: State): { state: State; conflicts: string[] } {
  const conflicts: string[] = [];
  let state = current;
  for (const field of changedFields(before, after)) {
    const [was, became, is] = [before, after, current].map((each) => valueIn(each, field));
    const items = undoneItems(was, became, is);
    if (isDeepStrictEqual(is, became)) state = withValue(state, field, was);
    else if (items) state = withValue(state, field, items);
    else conflicts.push(field);
  }
  return { state, conflicts };
}

/** Takes back the items that one edit added or removed, and keeps what later edits did to other items. */
function undoneItems(was: unknown, became: unknown, is: unknown): unknown[] | undefined {
  const [added, removed] = [except(became, was), except(was, became)];
  const stillHolds = except(added, is).length === 0 && except(removed, is).length === removed.length;
  if (added.length + removed.length === 0 || !stillHolds) return undefined;
  const items = except(is, added);
  for (const item of removed) items.splice(itemsOf(was).indexOf(item), 0, item);
  return items;
}
