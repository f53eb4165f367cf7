/** When nothing matches the words as they were typed, these functions look for the nearest query that has matches. */
import type { EntityManager } from 'typeorm';
import { costOfTypo, isCorrectable, otherBeginningsOf } from '../../formats/search/spelling.js';
import { isFiller, replaceWords } from '../../formats/search/words.js';
import { Bindings } from '../../platform/database/sql.js';
import { fragmentOf, type Wanted, wantedBy, withFound } from './matches.js';

export interface Guessed {
  wanted: Wanted;
  suggestion: string | null;
}

interface Correction {
  replacements: [typed: string, meant: string][];
  cost: number;
}

/** Each try is a search, so only the likeliest corrections get one. */
const MAX_TRIES = 6;
/** Each try reads all documents once for each word of one or two letters, so a query with more gets no guess. */
const MAX_FRAGMENTS = 2;

/**
 * This gives the words that have nearly the same letters as `$1`, and either its first one or a beginning from `$2`.
 * Trigrams would miss a swap in a short word. The weight is what the word says in the public installables now.
 */
const NEAR_WORDS = `SELECT word, weight::float8 FROM (
    SELECT word FROM search_words WHERE word = ANY($2)
    UNION (
      SELECT word FROM search_words, left(word, length($1) + 2) beginning,
        LATERAL (SELECT length(translate($1, beginning, '')) + length(translate(left(word, length($1)), $1, '')) AS strange) letters
      WHERE word >= left($1, 1) AND word < chr(ascii($1) + 1) AND length(word) >= length($1) - 2 AND strange <= 4
      ORDER BY strange + least(abs(length(word) - length($1)), 3), word LIMIT 300)) near,
  LATERAL (SELECT sum(weight) AS weight FROM (SELECT weight FROM search_terms WHERE NOT of_tool AND term = word LIMIT 100) uses) used
  WHERE word <> $1 AND weight > 0 ORDER BY word`;

/** Ignores the filters, so that a word which the shed has is not corrected just because they leave nothing. */
export async function guess(db: EntityManager, typed: Wanted): Promise<Guessed | null> {
  if (typed.words.every(isFiller)) return null;
  if (typed.words.filter((word) => fragmentOf(word, typed) !== null).length > MAX_FRAGMENTS) return null;
  const counts = new Map<string, number>();
  for (const word of typed.words) counts.set(word, await countMatches(db, { ...typed, text: word, words: [word] }));
  const unknown = typed.words.filter((word) => counts.get(word) === 0);
  if (unknown.length === 0 && (await countMatches(db, typed)) > 0) return null;

  const near = await correctionsOf(db, unknown.length > 0 ? unknown : typed.words);
  // If the shed has every word, one of them may still be a slip for another.
  const corrections = unknown.length > 0 ? combined(near) : likeliest(near.flat());
  const without = (words: readonly string[]): Correction['replacements'] => words.map((word) => [word, '']);
  const hopeless = without(unknown.filter((_, index) => near[index]?.length === 0));
  if (hopeless.length * 2 > typed.words.length) return null;
  const tries = corrections.map(({ replacements }) => [...replacements, ...hopeless]);
  if (unknown.length * 2 <= typed.words.length) tries.push(without(unknown));
  const rewritten = (replacements: Correction['replacements']): string =>
    replaceWords(typed.text, new Map(replacements));
  for (const suggestion of new Set(tries.filter(({ length }) => length > 0).map(rewritten))) {
    const wanted = wantedBy(suggestion);
    if (wanted.words.length > 0 && (await countMatches(db, wanted)) > 0) return { wanted, suggestion };
  }

  // No query has all of its words matched, so the results are those that have most.
  const nearest = wantedBy(unknown.length > 0 ? rewritten(tries[0] ?? []) : typed.text);
  if (nearest.words.length < 3 || nearest.words.every(isFiller)) return null;
  const rarities = nearest.words.map((word) => Math.ceil(20 / Math.log2(2 + (counts.get(word) ?? 2))));
  return {
    wanted: { ...nearest, loosely: { needed: Math.max(2, Math.floor(nearest.words.length / 2)), rarities } },
    suggestion: null,
  };
}

async function countMatches(db: EntityManager, wanted: Wanted): Promise<number> {
  const { bind, values } = new Bindings();
  const sql = `${withFound(wanted, 'installables', bind)} SELECT count(*)::int FROM found`;
  const [{ count }] = await db.query<[{ count: number }]>(sql, values);
  return count;
}

/** Returns the corrections of each word, to words that a public installable has now. */
async function correctionsOf(db: EntityManager, words: readonly string[]): Promise<Correction[][]> {
  const corrections: Correction[][] = [];
  for (const typed of words) {
    const near = isCorrectable(typed)
      ? await db.query<{ word: string; weight: number }[]>(NEAR_WORDS, [typed, otherBeginningsOf(typed)])
      : [];
    const costed = near.flatMap(({ word, weight }): Correction[] => {
      const cost = costOfTypo(typed, word);
      // Of two words that are as near, the one that says more in the shed is likelier.
      return cost === null ? [] : [{ replacements: [[typed, word]], cost: cost + 1 - Math.log10(weight) / 4 }];
    });
    corrections.push(likeliest(costed));
  }
  return corrections;
}

function likeliest(corrections: readonly Correction[]): Correction[] {
  return corrections.toSorted((left, right) => left.cost - right.cost).slice(0, MAX_TRIES);
}

/** Returns the likeliest ways to correct all the words that have a correction. */
function combined(ofEachWord: readonly Correction[][]): Correction[] {
  let ways: Correction[] = [{ replacements: [], cost: 0 }];
  for (const corrections of ofEachWord.filter(({ length }) => length > 0)) {
    const longer = ways.flatMap((way) =>
      corrections.map(({ replacements, cost }) => ({
        replacements: [...way.replacements, ...replacements],
        cost: way.cost + cost,
      })),
    );
    ways = likeliest(longer);
  }
  return ways;
}
