/** The index and the queries cut texts into words in the same way, whatever the database's locale is. */

const WORD = /[a-z](?:\+\+|#)|[\p{L}\p{N}\p{M}]{1,200}/gu;
const SYMBOL = /[^\s\p{L}\p{N}\p{M}\p{C}]/gu;
const HYPHENATED = /(?<![a-z\d])([a-z\d]{1,40})[-‐–](?=([a-z\d]{1,40}))/g;
const INNER_HYPHEN = /[\p{L}\p{N}\p{M}][-‐–][\p{L}\p{N}]/u;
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

export interface QueryWords {
  words: string[];
  /** The pieces of hyphenated terms are here, each with the compounds that it is in: `hi` and `c` with `hic`. */
  pieces: ReadonlyMap<string, string[]>;
  /** Words that are joined in other ways are here, each with the phrase that they make: `bwa` and `m` with `bwa m`. */
  phrases: ReadonlyMap<string, string>;
}

/**
 * Returns the words that a search must find. Filler counts only in a hyphenated term or without other words, and
 * symbols without any.
 */
export function queryWords(query: string): QueryWords {
  const pieces = new Map<string, string[]>();
  const phrases = new Map<string, string>();
  for (const term of fold(query).split(/[\s/]+/)) {
    const joined = wordsOf(term);
    if (joined.length < 2) continue;
    const compounds = compoundsOf(term);
    joined.forEach((word, at) => {
      const pairs = [`${joined[at - 1] ?? ' '}${word}`, `${word}${joined[at + 1] ?? ' '}`];
      const own = pairs.filter((pair) => compounds.includes(pair));
      if (INNER_HYPHEN.test(term)) pieces.set(word, own);
      else phrases.set(word, joined.join(' '));
    });
  }
  const words = wordsOf(query);
  const telling = words.filter((word) => !isFiller(word) || pieces.has(word));
  const chosen = [telling, words].find(({ length }) => length > 0) ?? symbolsOf(query);
  return { words: [...new Set(chosen)].slice(0, MAX_QUERY_WORDS), pieces, phrases };
}

/** Returns a word as the index of help has it. PostgreSQL's parser would take `c++` and `c#` for `c`. */
export function spelledOut(word: string): string {
  return word.endsWith('++') ? `${word.slice(0, -2)}plusplus` : word.endsWith('#') ? `${word.slice(0, -1)}sharp` : word;
}

/** Returns a compound as the index of help has it. PostgreSQL stems no word with a digit, so it stays itself. */
export function unstemmed(compound: string): string {
  return `${compound}0`;
}

/** Returns the query with other words in the place of some. An empty replacement takes a word out. */
export function replaceWords(query: string, replacements: ReadonlyMap<string, string>): string {
  const replaced = fold(query).replace(WORD, (word) => replacements.get(word) ?? word);
  return replaced
    .replace(/(?<!\S)[-_/]+|[-_/]+(?!\S)/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The cut is made between characters, because PostgreSQL would store all halves of characters alike. */
function shortened(key: string): string {
  return key.length <= 200 ? key : Array.from(key.slice(0, 400)).slice(0, 200).join('');
}

/** Beside words, the index has keys, which no word can be mistaken for. */
export const KEYS = {
  /** This key stands for a whole name, however its words are joined. */
  whole: (text: string): string => `whole ${shortened(wordsOf(text).join(''))}`,
  /** This key stands for a `name` or `owner/name` exactly, though a space may be typed for an underscore. */
  fullName: (name: string): string => `full ${name.trim().toLowerCase().replaceAll(' ', '_')}`,
  input: (format: string): string => `input ${shortened(format.trim().toLowerCase())}`,
  output: (format: string): string => `output ${shortened(format.trim().toLowerCase())}`,
};
