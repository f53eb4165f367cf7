import { createRequire } from 'node:module';

// The package is held at the list that CITATION.cff 1.2.0 froze, so an id from here is valid in every format we write.
const load = createRequire(import.meta.url);
const ALL = [...(load('spdx-license-ids') as string[]), ...(load('spdx-license-ids/deprecated.json') as string[])];
const IDS = new Map(ALL.map((id) => [id.toLowerCase(), id]));

/** The SPDX id that a text names, in its own letter case. */
export function spdxId(text: string): string | undefined {
  return IDS.get(text.trim().toLowerCase());
}

/** The ids of `MIT` or `MIT OR Apache-2.0`. Of anything else, none. */
export function spdxChoices(text: string): string[] {
  const ids = text
    .replace(/^\((.*)\)$/, '$1')
    .split(/ OR /i)
    .map(spdxId);
  return ids.every((id) => id !== undefined) ? [...new Set(ids)] : [];
}

/** Two or more ids joined by AND and OR, in SPDX's own spelling. */
export function spdxExpression(text: string): string | undefined {
  const words = text
    .replace(/^\((.*)\)$/, '$1')
    .split(/ (AND|OR) /i)
    .map((word, place) => (place % 2 === 0 ? spdxId(word) : word.toUpperCase()));
  return words.length > 1 && !words.includes(undefined) ? words.join(' ') : undefined;
}
