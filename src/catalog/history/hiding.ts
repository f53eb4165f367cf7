/** Later edits carry on what a hidden one wrote, so it has to be taken out of their states too. */
import { isDeepStrictEqual } from 'node:util';
import { type EntityManager, LessThanOrEqual, MoreThanOrEqual } from 'typeorm';
import type { Edit } from './edit.entity.js';
import { editBefore, editsOf, keyOf } from './find-edit.js';
import { changedFields, except, type State, valueIn, withValue } from './states.js';

/** Fields in which a later edit may keep part of a text. */
const PROSE = ['synopsis', 'description', 'title', 'subtitle', 'sponsor', 'license', 'notes', 'note', 'reason'];
/** A shorter passage could be anyone's words, so it goes only where it is a line of its own. */
const DISTINCT_LENGTH = 12;

/** The state after an edit, as if no hidden edit had been made. */
export async function publicState(db: EntityManager, edit: Edit | null): Promise<State> {
  if (!edit) return {};
  const hidden = await editsOf(db, keyOf(edit), {
    id: LessThanOrEqual(edit.id),
    hiddenThrough: MoreThanOrEqual(edit.id),
  });
  let { state } = edit;
  // The newest first, because what it replaced may be the text of an older one.
  for (const each of hidden) state = without(state, (await editBefore(db, each))?.state ?? {}, each.state);
  return state;
}

function without(state: State, before: State, after: State): State {
  return changedFields(before, after).reduce((rest, field) => {
    const [was, became, is] = [before, after, state].map((each) => valueIn(each, field));
    if (isDeepStrictEqual(is, became)) return withValue(rest, field, was);
    const name = field.slice(field.indexOf('.') + 1);
    const passages = addedPassages(proseIn(name, was).join('\n'), proseIn(name, became).join('\n'));
    const kept = Array.isArray(is) ? except(is, except(became, was)) : is;
    return withValue(rest, field, struck(name, kept, passages));
  }, state);
}

function proseIn(name: string, value: unknown): string[] {
  if (typeof value === 'string') return PROSE.includes(name) ? [value] : [];
  return typeof value === 'object' && value ? Object.entries(value).flatMap(([key, item]) => proseIn(key, item)) : [];
}

/** The lines between what the texts start with and end with alike. */
function addedPassages(before: string, after: string): string[] {
  const [oldWords = [], newWords = []] = [before, after].map((text) => text.split(/(?<=\s)|(?=[\s,.;:!?])/));
  let [start, end] = [0, 0];
  while (start < newWords.length && newWords[start] === oldWords[start]) start++;
  while (end < newWords.length - start && newWords.at(-1 - end) === oldWords.at(-1 - end)) end++;
  const inserted = newWords.slice(start, newWords.length - end).join('');
  const oldLines = new Set(before.split('\n').map((line) => line.trim()));
  return inserted
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !oldLines.has(line));
}

function struck(name: string, value: unknown, passages: readonly string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => struck('', item, passages));
  if (typeof value === 'object' && value) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, struck(key, item, passages)]));
  }
  if (typeof value !== 'string' || !PROSE.includes(name)) return value;
  const whole = new Set(passages);
  const lines = value.split('\n').filter((line) => !whole.has(line.trim()));
  return passages
    .filter((passage) => passage.length >= DISTINCT_LENGTH)
    .reduce((text, passage) => text.replaceAll(passage, ''), lines.join('\n'))
    .trim();
}
