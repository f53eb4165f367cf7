/** This file turns words into the SQL that finds and scores their matches. All searches of the shed go through it. */
import { spellingsOf } from '../../formats/search/spelling.js';
import { KEYS, queryWords } from '../../formats/search/words.js';
import { type Bindings, likePattern } from '../../platform/database/sql.js';
import { NOT_FOR_GALAXY } from '../../registry/access/visibility.js';
import { conditionsOf, type Filter } from './filters.js';
import { listedBy } from './listing.js';
import { stemOf } from './search.entities.js';

type Bind = Bindings['bind'];
type Scope = 'installables' | 'tools';

export interface Wanted {
  text: string;
  words: string[];
  /** A loose search needs only so many of the words, and weighs each by how rare it is. */
  loosely?: { needed: number; rarities: number[] };
}

/** Help mentions much in passing, so it is searched only if the other fields have fewer matches than this. */
const FEW = 20;
/** A word keeps so many hundredths of its weight, by how it was matched. */
const SHARES = { typed: 100, otherForm: 85, beginning: 60, part: 45 };
/** The trigram index cannot find a shorter part. */
const SHORTEST_INDEXED = 3;
/** A hit is its score times this, plus its passage. The highest hit of a word thus also says where it is. */
export const PASSAGES = 65_536;
export const UNKNOWN_PASSAGE = PASSAGES - 1;

export function wantedBy(text = ''): Wanted {
  return { text, words: queryWords(text) };
}

/**
 * Returns a `WITH` clause whose `found` has a row for each match: its `installable_id`, `place` and `score`, and
 * `help_place` if it took that tool's help to match. `hitColumns` names the others.
 *
 * Subqueries and `OFFSET 0` hide the words from the planner, so that it makes one plan, on the indexes, for all words.
 */
export function withFound({ text, words, loosely }: Wanted, scope: Scope, bind: Bind): string {
  const ofTool = scope === 'tools';
  const keys = [KEYS.whole(text), KEYS.fullName(text)].map((key) => `(SELECT ${bind(key)})`).join(', ');
  const hits = [
    ...words.map((word, number) => hitsOf(word, number, ofTool, bind)),
    `SELECT installable_id, place, -1, weight::bigint * ${SHARES.typed * PASSAGES} + passage
     FROM search_terms WHERE of_tool = ${ofTool} AND term IN (${keys})`,
  ];
  const [whole = '', ...ofWords] = hitColumns(words);
  const best = [whole, ...ofWords].map((column, index) => `max(hit) FILTER (WHERE word = ${index - 1}) AS ${column}`);
  const rarity = (index: number): string => (loosely ? ` * ${bind(loosely.rarities[index], 'int')}` : '');
  const score = [
    `coalesce(${whole} / ${PASSAGES}, 0)`,
    ...ofWords.map(
      (column, index) => `coalesce(${column} / ${PASSAGES}${loosely ? ' + 50000' : ''}, 0)${rarity(index)}`,
    ),
  ].join(' + ');
  const isMatch = `(${whole} IS NOT NULL OR num_nonnulls(${ofWords.join(', ')}) >= ${loosely?.needed ?? words.length})`;
  const [document, place] = ofTool ? ['installable_id, place', 'place'] : ['installable_id', '0 AS place'];
  const columns = `installable_id, ${place}, ${whole}, ${ofWords.join(', ')}`;
  return `WITH scored AS (
      SELECT ${document}, ${best.join(', ')}
      FROM (${hits.join(' UNION ALL ')}) hits (installable_id, place, word, hit) GROUP BY ${document}
    ), helped AS (
      SELECT DISTINCT ON (${document}) ${document}, place AS help_place, ts_rank(stems, query) AS rank
      FROM (SELECT ${helpQuery(words, bind)} AS query OFFSET 0) asked,
        LATERAL (SELECT * FROM search_tools WHERE stems @@ query OFFSET 0) tools
      WHERE (SELECT count(*) FROM (SELECT FROM scored WHERE ${isMatch} LIMIT ${FEW}) first) < ${FEW}
      ORDER BY ${document}, rank DESC, help_place
    ), found AS NOT MATERIALIZED (
      SELECT ${columns}, ${score} AS score, NULL::int AS help_place FROM scored WHERE ${isMatch}
      UNION ALL
      SELECT ${columns}, ${score} + (rank * 5000)::bigint, help_place FROM helped LEFT JOIN scored USING (${document})
      WHERE NOT ${isMatch})`;
}

/** Returns the columns of `found` with the best hit of the query as a whole, and then of each word. */
export function hitColumns(words: readonly string[]): string[] {
  return ['whole_hit', ...words.map((_, number) => `hit_${number}`)];
}

function hitsOf(word: string, number: number, ofTool: boolean, bind: Bind): string {
  const [typed, pattern] = [word, likePattern(word)].map((value) => `(SELECT ${bind(value)})`) as [string, string];
  const stems = `ARRAY(SELECT ${stemOf('spelling')} FROM unnest((SELECT ${bind(spellingsOf(word), 'text[]')})) spelling)`;
  const isShort = word.length < SHORTEST_INDEXED;
  const parts = `UNION ALL SELECT word, 0, CASE WHEN starts_with(word, ${typed}) THEN ${SHARES.beginning} ELSE ${SHARES.part} END
    FROM search_words WHERE word LIKE ${pattern}`;
  const indexed = `SELECT installable_id, place, ${number}, greatest(weight * share, part_weight * part_share)::bigint * ${PASSAGES} + passage
    FROM (SELECT word, max(share) AS share, max(part_share) AS part_share FROM (
        SELECT ${typed} COLLATE "C", ${SHARES.typed}, 0
        UNION ALL SELECT word, ${SHARES.otherForm}, 0 FROM search_words WHERE stem = ANY(${stems})
        ${isShort ? '' : parts}) forms (word, share, part_share) GROUP BY word) forms,
      LATERAL (SELECT * FROM search_terms WHERE of_tool = ${ofTool} AND term = word AND (share > 0 OR part_weight > 0) OFFSET 0) terms`;
  if (!isShort) return indexed;
  // A letter or two are part of so many words that reading the documents is cheaper than following those words.
  const weight = `CASE WHEN split_part(words, chr(10), 1) LIKE ${pattern} THEN 400 ELSE 100 END`;
  return `${indexed} UNION ALL
    SELECT installable_id, ${ofTool ? 'place' : '0'}, ${number}, ${weight} * ${SHARES.part * PASSAGES}::bigint + ${UNKNOWN_PASSAGE}
    FROM ${ofTool ? 'search_tools' : 'search_documents'} WHERE words LIKE ${pattern}`;
}

function helpQuery(words: readonly string[], bind: Bind): string {
  const eachWord = words.map((word) => spellingsOf(word).map((spelling) => `'${spelling.replace(/['\\]/g, ' ')}'`));
  return `to_tsquery('english', ${bind(eachWord.map((spellings) => `(${spellings.join(' | ')})`).join(' & '))})`;
}

/** Returns the SQL conditions that a row of `found` must meet to pass the filters. */
export function passing(filter: Filter, bind: Bind): string {
  const conditions = [...conditionsOf(filter, bind)].join(' AND ');
  return [
    filter.forGalaxy ? `installable_id NOT IN (${NOT_FOR_GALAXY})` : 'true',
    ...(conditions ? [`installable_id IN (SELECT i.id FROM installables i WHERE ${conditions})`] : []),
  ].join(' AND ');
}

/** Returns the SQL from `FROM` to the end of `WHERE` for all installables, `i`, that match, with no guess among them. */
export function matching(filter: Filter, bind: Bind, wanted = wantedBy(filter.q)): string {
  const listed = listedBy(filter, bind);
  if (wanted.words.length === 0) return listed;
  return `${listed} AND i.id IN (${withFound(wanted, 'installables', bind)} SELECT installable_id FROM found)`;
}
