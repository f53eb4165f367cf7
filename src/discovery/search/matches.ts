/** This file turns words into the SQL that finds and scores their matches. All searches of the shed go through it. */
import { FIELDS } from '../../formats/search/fields.js';
import { spellingsOf } from '../../formats/search/spelling.js';
import { isFiller, KEYS, type QueryWords, queryWords, spelledOut, unstemmed } from '../../formats/search/words.js';
import { type Bindings, likePattern } from '../../platform/database/sql.js';
import { NOT_FOR_GALAXY } from '../../registry/access/visibility.js';
import { conditionsOf, type Filter } from './filters.js';
import { listedBy } from './listing.js';
import { stemOf } from './search.entities.js';

type Bind = Bindings['bind'];
export type Scope = 'installables' | 'tools';

export interface Wanted extends QueryWords {
  text: string;
  /** A loose search needs only so many of the words, and weighs each by how rare it is. */
  loosely?: { needed: number; rarities: number[] };
}

/**
 * Help mentions much in passing, so it is searched only if the other fields have fewer matches than `below`. Words that
 * the help of hundreds of tools has tell those apart no more, so only so many are ranked.
 */
export const HELP = { below: 20, mostTools: 200, score: 5000 };
/** In a loose search, having a word at all scores this much, beside where it is. */
const ANY_WORD = 50_000;
/** A word keeps so many hundredths of its weight, by how it was matched. */
const SHARES = { typed: 100, otherForm: 85, beginning: 60, part: 45, fragment: 20 };
/** A hit is its score times this, plus its passage. The highest hit of a word thus also says where it is. */
export const PASSAGES = 65_536;
export const UNKNOWN_PASSAGE = PASSAGES - 1;

export function wantedBy(text = ''): Wanted {
  return { text, ...queryWords(text) };
}

/**
 * Returns a `WITH` clause whose `found` has a row for each match: its `installable_id`, `place` and `score`, and
 * `help_place` if it took that tool's help to match. `hitColumns` names the others. A `floor` is SQL for a weight, and
 * lets it leave out the matches of a word that score less. They are still in `all_hits`, with some more than once.
 *
 * Subqueries and `OFFSET 0` hide the words from the planner, so that it makes one plan, on the indexes, for all words.
 */
export function withFound(wanted: Wanted, scope: Scope, bind: Bind, floor = '0'): string {
  const { text, words, pieces, loosely } = wanted;
  const ofTool = scope === 'tools';
  const keys = [KEYS.whole(text), KEYS.fullName(text)].map((key) => `(SELECT ${bind(key)})`).join(', ');
  const hits = (least: string): string =>
    [
      `SELECT installable_id, place, -1 AS word, weight::bigint * ${SHARES.typed * PASSAGES} + passage AS hit
       FROM search_terms WHERE of_tool = ${ofTool} AND term IN (${keys})`,
      ...words.map((word, number) => hitsOf(fragmentOf(word, wanted), number, ofTool, least, bind)),
    ].join(' UNION ALL ');
  const columns = hitColumns(words);
  const [whole = '', ...ofWords] = columns.map((_, index) => `max(hit) FILTER (WHERE word = ${index - 1})`);
  const scores = ofWords.map((hit, index) =>
    loosely ? `(${hit} / ${PASSAGES} + ${ANY_WORD}) * ${bind(loosely.rarities[index], 'int')}` : `${hit} / ${PASSAGES}`,
  );
  const score = `greatest(${whole} / ${PASSAGES}, ${scores.map((each) => `coalesce(${each}, 0)`).join(' + ')})`;
  const [document, place] = ofTool ? ['installable_id, place', 'place'] : ['installable_id', '0'];
  return `WITH ${words.map((word, number) => `forms_${number} AS (${formsOf(word, pieces.get(word), bind)})`).join(', ')},
    floor AS (SELECT ${floor}), all_hits AS NOT MATERIALIZED (${hits('0')}),
    scored (installable_id, place, score, help_place, ${columns.join(', ')}) AS (
      SELECT installable_id, ${place}, ${score}, NULL::int, ${whole}, ${ofWords.join(', ')}
      FROM (${floor === '0' ? 'TABLE all_hits' : hits('(TABLE floor)')}) hits GROUP BY ${document}
      HAVING ${whole} IS NOT NULL OR num_nonnulls(${ofWords.join(', ')}) >= ${loosely?.needed ?? words.length}
    ), found AS (
      SELECT * FROM scored UNION ALL (
        SELECT DISTINCT ON (${document}) installable_id, ${place}, (ts_rank(stems, query) * ${HELP.score})::bigint AS score,
          place, NULL::bigint, ${words.map(() => `${UNKNOWN_PASSAGE}::bigint`).join(', ')}
        FROM (SELECT ${helpQuery(wanted, ofTool, bind)} AS query OFFSET 0) asked,
          LATERAL (SELECT * FROM search_tools WHERE stems @@ query LIMIT (SELECT ${HELP.mostTools})) tools
        WHERE NOT EXISTS (SELECT FROM scored OFFSET ${HELP.below - 1}) AND (${document}) NOT IN (SELECT ${document} FROM scored)
        ORDER BY ${document}, score DESC, tools.place))`;
}

/** Returns the columns of `found` with the best hit of the query as a whole, and then of each word. */
export function hitColumns(words: readonly string[]): string[] {
  return ['whole_hit', ...words.map((_, number) => `hit_${number}`)];
}

/**
 * Returns the SQL for the words of the shed that match a typed one, with the shares of their weights that count. A piece
 * of a hyphenated term has `compounds`, and is never taken for a part of another word.
 */
function formsOf(word: string, compounds: string[] | undefined, bind: Bind): string {
  const typed = `(SELECT ${bind(word)})`;
  const spellings = `(SELECT ${bind(spellingsOf(word), 'text[]')})`;
  const forms = [
    `SELECT ${typed} COLLATE "C", ${SHARES.typed}, 0`,
    `SELECT word, ${SHARES.otherForm}, 0 FROM search_words
     WHERE stem = ANY(ARRAY(SELECT ${stemOf('spelling')} FROM unnest(${spellings}) spelling))`,
  ];
  for (const compound of compounds ?? []) {
    forms.push(`SELECT unnest((SELECT ${bind(singularAndPlural(compound), 'text[]')})), ${SHARES.otherForm}, 0`);
    if (!isIndexed(compound)) continue;
    forms.push(`SELECT word, 0, ${SHARES.beginning} FROM search_words
      WHERE word > (SELECT ${bind(compound)}) AND word < (SELECT ${bind(`${compound}\u{10ffff}`)})`);
  }
  if (!compounds && isIndexed(word)) {
    forms.push(`SELECT word, 0, CASE WHEN starts_with(word, ${typed}) THEN ${SHARES.beginning} ELSE ${SHARES.part} END
      FROM search_words WHERE word LIKE (SELECT ${bind(likePattern(word))})`);
  }
  return `SELECT form, max(share) AS share, max(part_share) AS part_share
    FROM (${forms.join(' UNION ALL ')}) forms (form, share, part_share) GROUP BY form`;
}

/** A compound has no other forms, because by its stem `e-value` would find `evaluation`. */
function singularAndPlural(compound: string): string[] {
  return [compound, compound.endsWith('s') ? compound.slice(0, -1) : `${compound}s`];
}

/** Returns the text that all documents must be read for, if the word is too short for the index. */
export function fragmentOf(word: string, { pieces, phrases }: QueryWords): string | null {
  return isIndexed(word) || pieces.has(word) ? null : (phrases.get(word) ?? word);
}

function hitsOf(fragment: string | null, number: number, ofTool: boolean, floor: string, bind: Bind): string {
  const ofForms = `SELECT installable_id, place, ${number},
      greatest(weight * share, part_weight * part_share)::bigint * ${PASSAGES} + passage
    FROM forms_${number}, LATERAL (
      SELECT * FROM search_terms
      WHERE of_tool = ${ofTool} AND term = form AND weight >= ${floor} AND (share > 0 OR part_weight > 0) OFFSET 0) terms`;
  if (fragment === null) return ofForms;
  // A letter or two are part of so many words that reading the documents is cheaper than following those words.
  const pattern = `(SELECT ${bind(likePattern(fragment))})`;
  const weight = `CASE WHEN split_part(words, chr(10), 1) LIKE ${pattern} THEN ${FIELDS.name.weight} ELSE ${FIELDS.tag.weight} END`;
  return `${ofForms} UNION ALL
    SELECT installable_id, ${ofTool ? 'place' : '0'}, ${number}, ${weight} * ${SHARES.fragment * PASSAGES}::bigint + ${UNKNOWN_PASSAGE}
    FROM ${ofTool ? 'search_tools' : 'search_documents'} WHERE words LIKE ${pattern}`;
}

/** The trigram index cannot find a shorter part of a word. */
function isIndexed(word: string): boolean {
  return word.length >= 3;
}

function helpQuery({ words, pieces }: Wanted, ofTool: boolean, bind: Bind): string {
  // The stems of the installable's record have the weight C.
  const weights = ofTool ? ':AD' : '';
  const eachWord = words.map((word) => {
    const compounds = pieces.get(word) ?? [];
    // Nearly any help has a lone letter, and PostgreSQL leaves out filler, so only the compound tells of such a piece.
    const needsCompound = compounds.length > 0 && (!isIndexed(word) || isFiller(word));
    const forms = [...(needsCompound ? [] : spellingsOf(word)), ...compounds.flatMap(singularAndPlural).map(unstemmed)];
    return forms.map((form) => `'${spelledOut(form).replace(/['\\]/g, ' ')}'${weights}`);
  });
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
