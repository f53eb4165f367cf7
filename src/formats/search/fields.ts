export interface Weighting {
  /** A word that is all of the field weighs this much. */
  weight: number;
  /** A query that is all of the field gains this much more. */
  whole?: number;
  /** In a short field, a part of a word matches too. */
  isShort?: boolean;
  /** Fields of one group tend to repeat each other, so a word counts only in the best of them. */
  group?: string;
}

/** Typing an installable's name, or its `owner/name`, puts it ahead of whatever words can add up to. */
export const NAMED = 1_000_000;

const WEIGHTINGS = {
  name: { weight: 1000, whole: NAMED, isShort: true, group: 'name' },
  title: { weight: 1000, whole: 30_000, isShort: true, group: 'name' },
  toolName: { weight: 1000, whole: 30_000, isShort: true, group: 'name' },
  toolId: { weight: 800, whole: 30_000, isShort: true, group: 'name' },
  workflow: { weight: 700, whole: 30_000, isShort: true, group: 'name' },
  requirement: { weight: 700, whole: 500, isShort: true },
  xref: { weight: 600, whole: 200, isShort: true },
  toolDescription: { weight: 600, whole: 1000, isShort: true, group: 'summary' },
  synopsis: { weight: 500, whole: 1000, isShort: true, group: 'summary' },
  edam: { weight: 400, whole: 300 },
  tag: { weight: 300, whole: 200, isShort: true },
  owner: { weight: 300, isShort: true },
  description: { weight: 200 },
  details: { weight: 150, group: 'summary' },
  annotation: { weight: 150 },
  output: { weight: 150, group: 'format' },
  input: { weight: 120, group: 'format' },
  help: { weight: 60 },
} satisfies Record<string, Weighting>;

export type Field = keyof typeof WEIGHTINGS;

export const FIELDS: Record<Field, Weighting> = WEIGHTINGS;
export const FIELD_NAMES = Object.keys(FIELDS) as Field[];
