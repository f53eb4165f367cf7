/** The index and the queries cut texts into words in the same way, whatever the database's locale is. */

const WORD = /[a-z](?:\+\+|#)|[\p{L}\p{N}\p{M}]{1,200}/gu;
const SYMBOL = /[^\s\p{L}\p{N}\p{M}\p{C}]/gu;
const HYPHENATED = /(?<![a-z\d])([a-z\d]{1,40})-(?=([a-z\d]{1,40}))/g;
const MAX_QUERY_WORDS = 12;

/** These words do not decide a search that has others. They include all that PostgreSQL's English leaves out. */
const FILLER = new Set(
  `a about above after again against all am an and any are as at be because been before being below between both but by
  can did do does doing don down during each few for from further had has have having he her here hers herself him
  himself his how i if in into is it its itself just me more most my myself no nor not now of off on once only or other
  our ours ourselves out over own s same she should so some such t than that the their theirs them themselves then there
  these they this those through to too under until up very was we were what when where which while who whom why will
  with you your yours yourself yourselves`.split(/\s+/),
);

export function isFiller(word: string): boolean {
  return FILLER.has(word);
}

/** Returns the text in lower case, and without the accents of Latin letters. */
export function fold(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').replace(/(?<=[a-z])\p{M}+/giu, '');
  return bare.toLowerCase().normalize('NFC');
}

export function wordsOf(text: string): string[] {
  return fold(text).match(WORD) ?? [];
}

/** Returns `rnaseq` for `RNA-seq`, because people type it both ways. */
export function compoundsOf(text: string): string[] {
  return Array.from(fold(text).matchAll(HYPHENATED), ([, left = '', right = '']) => left + right);
}

export function symbolsOf(text: string): string[] {
  return fold(text).match(SYMBOL) ?? [];
}

/** Returns the words that a search must find. Filler counts only without other words, and symbols without any. */
export function queryWords(query: string): string[] {
  const words = wordsOf(query);
  const telling = words.filter((word) => !isFiller(word));
  const chosen = [telling, words].find(({ length }) => length > 0) ?? symbolsOf(query);
  return [...new Set(chosen)].slice(0, MAX_QUERY_WORDS);
}

/** Returns the query with other words in the place of some. An empty replacement takes a word out. */
export function replaceWords(query: string, replacements: ReadonlyMap<string, string>): string {
  const replaced = fold(query).replace(WORD, (word) => replacements.get(word) ?? word);
  return replaced
    .replace(/(?<!\S)[-_/]+|[-_/]+(?!\S)/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Beside words, the index has keys, which no word can be mistaken for. */
export const KEYS = {
  /** This key stands for a whole name, however its words are joined. */
  whole: (text: string): string => `whole ${wordsOf(text).join('').slice(0, 200)}`,
  fullName: (name: string): string => `full ${name.trim().toLowerCase()}`,
  input: (format: string): string => `input ${format.trim().toLowerCase().slice(0, 200)}`,
  output: (format: string): string => `output ${format.trim().toLowerCase().slice(0, 200)}`,
};
