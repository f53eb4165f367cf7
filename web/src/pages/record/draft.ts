/** The two layers as a form holds them, and the way back to a request. */
import type { Layers, LayersChange } from '../../api/types';

/** A text field cannot hold null. */
type Typed<Fields> = { [Name in keyof Fields]: null extends Fields[Name] ? string : Fields[Name] };

export type RecordDraft = Typed<Omit<Layers['record'], 'authors'>> & { authors: string[] };
export type AnnotationDraft = Typed<Omit<Layers['annotations'], 'broken' | 'testers' | 'helpers'>> &
  Record<'tester' | 'helper', boolean> & { broken: string | null };

const TEXTS_THAT_MAY_BE_EMPTY = ['synopsis', 'description', 'notes'];

function typed<Fields extends object>(fields: Fields): Typed<Fields> {
  const entries = Object.entries(fields).map(([name, value]: [string, unknown]) => [name, value ?? '']);
  return Object.fromEntries(entries) as Typed<Fields>;
}

function untyped(fields: object): object {
  const entries = Object.entries(fields).map(([name, value]: [string, unknown]) => {
    const isCleared = typeof value === 'string' && !value.trim() && !TEXTS_THAT_MAY_BE_EMPTY.includes(name);
    return [name, isCleared ? null : value];
  });
  return Object.fromEntries(entries) as object;
}

export function draftOfRecord({ record }: Layers): RecordDraft {
  return { ...typed(record), authors: record.authors.map(({ name }) => name) };
}

export function draftOfAnnotations(
  { annotations: { testers, helpers, broken, ...rest } }: Layers,
  user: string,
): AnnotationDraft {
  const offers = { tester: testers.includes(user), helper: helpers.includes(user) };
  return { ...typed(rest), ...offers, broken: broken?.reason ?? null };
}

/** The form holds only the authors' names, so an author who is known keeps the other details. */
export function recordChange({ authors, ...rest }: Partial<RecordDraft>, layers: Layers): LayersChange['record'] {
  const known = [...layers.record.authors, ...(layers.fromArchive.authors ?? [])];
  return { ...untyped(rest), authors: authors?.map((name) => known.find((each) => each.name === name) ?? { name }) };
}

export function annotationChange({ broken, ...rest }: Partial<AnnotationDraft>): LayersChange['annotations'] {
  return { ...untyped(rest), broken: typeof broken === 'string' ? { reason: broken } : broken };
}
