import { likePattern } from '../../platform/database/database.js';
import { tagKey } from '../tags/tag.entities.js';
import type { SearchFilter, SearchQuery } from './search.schemas.js';

const MAX_WORDS = 12;
/** Low enough for two swapped letters in a word of six. */
export const TYPO_SIMILARITY = 0.27;

const ORDERS = { relevance: [], name: [], updated: ['i.updated_at DESC'], downloads: ['i.downloads DESC'] };

/** The SQL for the installables, `i`, that a filter finds. What the user typed is only ever in `values`. */
export class Matches {
  readonly values: string[] = [];
  /** From `FROM` to the end of `WHERE`. */
  readonly source: string;
  private readonly words: string[];

  constructor(
    private readonly filter: SearchFilter,
    private readonly withTypos: boolean,
  ) {
    this.words = (filter.q?.toLowerCase().match(/[^\s/]+/g) ?? []).slice(0, MAX_WORDS);
    const documents = this.hasWords ? 'JOIN search_documents d ON d.installable_id = i.id' : '';
    const conditions = ['true', ...this.words.map((word) => this.matching(word)), ...this.filters()];
    this.source = `FROM installables i ${documents} WHERE ${conditions.join(' AND ')}`;
  }

  get hasWords(): boolean {
    return this.words.length > 0;
  }

  order(sort: SearchQuery['sort']): string {
    const first = sort === 'relevance' && this.hasWords ? this.relevance() : ORDERS[sort];
    return [...first, 'i.name', 'i.owner'].join(', ');
  }

  private matching(word: string): string {
    const text = this.bind(word);
    const stem = `plainto_tsquery('english', ${text})`;
    const ways = [`d.words LIKE ${this.bind(likePattern(word))}`, `d.stems @@ ${stem}`];
    // "for" and "the" must not decide a search that has other words.
    if (this.words.length > 1 && /^[a-z]+$/.test(word)) ways.push(`numnode(${stem}) = 0`);
    if (this.withTypos) ways.push(`${text} <% d.words`);
    return `(${ways.join(' OR ')})`;
  }

  private *filters(): Generator<string> {
    const { type, owner, tag, maintainer } = this.filter;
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

  /** This is worked out for every match, so trigrams, which are slow, are left for typos. */
  private relevance(): string[] {
    const text = this.bind(this.filter.q?.trim().toLowerCase() ?? '');
    const asName = `replace(${text}, ' ', '_')`;
    const closeness = this.withTypos
      ? [`word_similarity(${text}, i.name) + similarity(i.name, ${text}) DESC`]
      : [
          `${text} = ANY(d.tool_ids) DESC`,
          `starts_with(i.name, ${asName}) DESC`,
          `strpos(i.name, ${asName}) > 0 DESC`,
          `ts_rank(d.stems, plainto_tsquery('english', ${text})) DESC`,
        ];
    const exact = `(i.name = ${asName} OR i.owner || '/' || i.name = ${text}) DESC`;
    return [exact, 'i.deprecation_reason IS NOT NULL', ...closeness, 'i.downloads DESC'];
  }

  private bind(value: string): string {
    return `$${this.values.push(value)}::text`;
  }
}
