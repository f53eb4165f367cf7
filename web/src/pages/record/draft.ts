/** The two layers as a form holds them, and the way back to the changes that were made. */
import type { Layers } from '../../api/types';

/** A text field cannot hold null. */
type Typed<Fields> = { [Name in keyof Fields]: null extends Fields[Name] ? string : Fields[Name] };

export type RecordDraft = Typed<Omit<Layers['record'], 'authors'>> & { authors: string[] };
export type AnnotationDraft = Typed<Omit<Layers['annotations'], 'testers' | 'helpers'>> &
  Record<'isBroken' | 'tester' | 'helper', boolean>;

const TEXTS_THAT_MAY_BE_EMPTY = ['synopsis', 'description', 'notes'];

function typed<Fields extends object>(fields: Fields): Typed<Fields> {
  const entries = Object.entries(structuredClone(fields)).map(([name, value]: [string, unknown]) => [
    name,
    value ?? '',
  ]);
  return Object.fromEntries(entries) as Typed<Fields>;
}

export function draftOfRecord({ record }: Layers): RecordDraft {
  return { ...typed(record), authors: record.authors.map(({ name }) => name) };
}

export function draftOfAnnotations(
  { annotations: { testers, helpers, broken, ...rest } }: Layers,
  user: string,
): AnnotationDraft {
  const offers = { tester: testers.includes(user), helper: helpers.includes(user) };
  return { ...typed(rest), ...offers, isBroken: broken !== null, broken: broken?.reason ?? '' };
}

/** Only these are sent, so that edits to different fields do not collide. */
function changed(before: object, after: object): Record<string, unknown> {
  const was = new Map<string, unknown>(Object.entries(before));
  const entries = Object.entries(after).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(was.get(name)),
  );
  return Object.fromEntries(
    entries.map(([name, value]: [string, unknown]) => {
      const isCleared = typeof value === 'string' && !value.trim() && !TEXTS_THAT_MAY_BE_EMPTY.includes(name);
      return [name, isCleared ? null : value];
    }),
  );
}

export function recordChange(layers: Layers, draft: RecordDraft): object {
  const change = changed(draftOfRecord(layers), draft);
  const known = [...layers.record.authors, ...(layers.fromArchive.authors ?? [])];
  const authors = draft.authors.map((name) => known.find((author) => author.name === name) ?? { name });
  return 'authors' in change ? { ...change, authors } : change;
}

export function annotationChange(layers: Layers, user: string, draft: AnnotationDraft): object {
  const sendable = ({ isBroken, broken, ...rest }: AnnotationDraft): object => ({
    ...rest,
    broken: isBroken ? { reason: broken } : null,
  });
  return changed(sendable(draftOfAnnotations(layers, user)), sendable(draft));
}
