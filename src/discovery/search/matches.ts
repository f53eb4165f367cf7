import { canonicalLanguage } from '../../formats/languages.js';
import { canonicalTopic } from '../../formats/topics.js';
import { Bindings, likePattern } from '../../platform/database/sql.js';
import { APPROVED, NOT_FOR_GALAXY } from '../../registry/access/visibility.js';
import { DETAILS } from '../../registry/installables/installable-views.js';
import { tagKey } from '../../registry/tags/tag.entities.js';
import type { SearchFilter, SearchQuery } from './search.schemas.js';

const MAX_WORDS = 12;
/** The threshold is low enough to match a word of six letters in which two are swapped. */
export const TYPO_SIMILARITY = 0.27;

const ORDERS = { relevance: [], name: [], updated: ['i.updated_at DESC'], downloads: ['i.downloads DESC'] };

export interface GalaxyFilter {
  /** If set, the search leaves out what Galaxy cannot install. */
  forGalaxy?: boolean;
}

/** Matches build the SQL for the installables, `i`, that a filter finds. What the user typed is only in `values`. */
export class Matches extends Bindings {
  /** The clauses run from `FROM` to the end of `WHERE`. */
  readonly clauses: string;
  private readonly words: string[];

  constructor(
    private readonly filter: SearchFilter & GalaxyFilter,
    private readonly withTypos: boolean,
  ) {
    super();
    this.words = (filter.q?.toLowerCase().match(/[^\s/]+/g) ?? []).slice(0, MAX_WORDS);
    // PostgreSQL leaves out a LEFT JOIN whose columns nothing uses.
    const tables = this.hasWords
      ? 'search_documents d LEFT JOIN installables i ON id = installable_id'
      : 'installables i';
    const conditions = [
      'true',
      ...this.words.map((word) => this.matching(word)),
      ...this.filters(),
      ...this.catalogueFilters(),
    ];
    this.clauses = `FROM ${tables} WHERE ${conditions.join(' AND ')}`;
  }

  get hasWords(): boolean {
    return this.words.length > 0;
  }

  /** Returns the SQL for the `id` of each match on the page, with the `total` of all pages. */
  page({ sort, limit, offset }: SearchQuery): string {
    const [size, start] = [limit, offset].map((number) => this.bind(number, 'int')) as [string, string];
    const { tier, order } =
      sort === 'relevance' && this.hasWords ? this.relevance() : { tier: '0', order: ORDERS[sort] };
    const ordered = `ORDER BY ${[...order, 'i.name', 'i.owner'].join(', ')} LIMIT ${size} OFFSET ${start}`;
    if (!this.hasWords)
      return `SELECT i.id, (SELECT count(*)::int ${this.clauses}) AS total ${this.clauses} ${ordered}`;
    // A common word has thousands of matches, so only the tiers that reach the page are ranked in full.
    return `WITH found AS (SELECT installable_id AS id, ${tier} AS tier ${this.clauses})
      SELECT id, (SELECT count(*)::int FROM found) AS total
      FROM found JOIN installables i USING (id) LEFT JOIN search_documents d ON installable_id = id
      WHERE tier <= (SELECT max(tier) FROM (SELECT tier FROM found ORDER BY tier LIMIT ${start} + ${size}) AS best)
      ${ordered}`;
  }

  private matching(word: string): string {
    const text = this.bind(word);
    const stem = `plainto_tsquery('english', ${text})`;
    // Subqueries hide the word from the planner, which for a common one would read every document instead of the index.
    // The stem is tried first, because it is the cheaper test.
    const ways = [`d.stems @@ (SELECT ${stem})`, `d.words LIKE (SELECT ${this.bind(likePattern(word))})`];
    // "for" and "the" must not decide a search that has other words.
    if (this.words.length > 1 && /^[a-z]+$/.test(word)) {
      ways.push(`numnode(${stem}) = 0 AND numnode(plainto_tsquery('english', ${this.bind(this.words.join(' '))})) > 0`);
    }
    if (this.withTypos) ways.push(`${text} <% d.words`);
    return `(${ways.join(' OR ')})`;
  }

  private *filters(): Generator<string> {
    const { type, owner, tag, maintainer } = this.filter;
    // An installable under review has no document, so only a search without words has to leave it out.
    if (!this.hasWords) yield APPROVED.sql('i');
    if (this.filter.forGalaxy) yield `${this.hasWords ? 'd.installable_id' : 'i.id'} NOT IN (${NOT_FOR_GALAXY})`;
    if (type) yield `i.type = ${this.bind(type)}`;
    if (owner) yield `i.owner = ${this.bind(owner.toLowerCase())}`;
    if (tag) {
      yield `i.id IN (SELECT installable_id FROM taggings JOIN tags ON id = tag_id WHERE key = ${this.bind(tagKey(tag))})`;
    }
    if (maintainer) {
      const name = this.bind(maintainer.toLowerCase());
      yield `(i.controller = ${name} OR i.id IN (SELECT installable_id FROM grants WHERE grantee = ${name}))`;
    }
  }

  private *catalogueFilters(): Generator<string> {
    const { broken, audience, useCase, topic, state, language, technology } = this.filter;
    const annotated = (test: string): string => `i.id IN (SELECT installable_id FROM annotations WHERE ${test})`;
    if (broken) yield `${broken === 'true' ? '' : 'NOT '}${annotated("fields ? 'broken'")}`;
    if (audience) yield annotated(`fields->'audiences' ? ${this.bind(audience.toLowerCase())}`);
    if (useCase) yield annotated(`fields->'useCases' ? ${this.bind(useCase.toLowerCase())}`);
    if (topic) {
      const id = this.bind(canonicalTopic(topic));
      yield `(${annotated(`fields->'topics' ? ${id}`)} OR i.latest_id IN (SELECT revision_id FROM revision_tools
        WHERE revision_id = i.latest_id AND ((summary->'edamTopics') || (summary->'edamOperations')) ? replace(${id}, 'edam:', '')))`;
    }
    if (state) yield `${DETAILS}->>'state' = ${this.bind(state)}`;
    if (language) yield `${DETAILS}->'languages' ? ${this.bind(canonicalLanguage(language))}`;
    if (technology) yield `lower(${DETAILS}->>'technologies')::jsonb ? lower(${this.bind(technology)})`;
  }

  /** Ranks the matches, the lowest tier first. Every match needs its tier, so the tier reads only the document. */
  private relevance(): { tier: string; order: string[] } {
    const typed = this.filter.q?.trim().toLowerCase() ?? '';
    const [text, name] = [this.bind(typed), this.bind(typed.replace(/.*\//s, '').replaceAll(' ', '_'))];
    const hasEveryWord = this.words.map((word) => `strpos(d.name, ${this.bind(word)}) > 0`).join(' AND ');
    const tier = `CASE WHEN d.name = ${name} THEN 0
      WHEN d.installable_id IN (SELECT id FROM installables WHERE deprecation_reason IS NOT NULL) THEN 5
      WHEN ${text} = ANY(d.tool_ids) THEN 1 WHEN starts_with(d.name, ${name}) THEN 2
      WHEN ${hasEveryWord} THEN 3 ELSE 4 END`;
    const closeness = this.withTypos
      ? `word_similarity(${text}, i.name) + similarity(i.name, ${text}) DESC`
      : `ts_rank(d.stems, (SELECT plainto_tsquery('english', ${text}))) DESC`;
    const isNamedInFull = `i.owner || '/' || i.name = ${text} DESC`;
    return { tier, order: ['tier', isNamedInFull, 'i.deprecation_reason IS NOT NULL', closeness, 'i.downloads DESC'] };
  }
}
