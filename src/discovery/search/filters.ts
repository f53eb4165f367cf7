import { canonicalLanguage } from '../../formats/languages.js';
import { canonicalTopic } from '../../formats/topics.js';
import { KEYS } from '../../formats/search/words.js';
import type { Bindings } from '../../platform/database/sql.js';
import { DETAILS } from '../../registry/installables/installable-views.js';
import { tagKey } from '../../registry/tags/tag.entities.js';
import type { SearchFilter } from './search.schemas.js';

type Bind = Bindings['bind'];

export interface Filter extends SearchFilter {
  /** If set, the search leaves out what Galaxy cannot install. */
  forGalaxy?: boolean;
}

/** Yields the SQL conditions that the installable `i` must meet, apart from `q` and `forGalaxy`. */
export function* conditionsOf(filter: SearchFilter, bind: Bind): Generator<string> {
  const { type, owner, tag, maintainer } = filter;
  if (type) yield `i.type = ${bind(type)}`;
  if (owner) yield `i.owner = ${bind(owner.toLowerCase())}`;
  if (tag) {
    yield `i.id IN (SELECT installable_id FROM taggings JOIN tags ON id = tag_id WHERE key = ${bind(tagKey(tag))})`;
  }
  if (maintainer) {
    const name = bind(maintainer.toLowerCase());
    yield `(i.controller = ${name} OR i.id IN (SELECT installable_id FROM grants WHERE grantee = ${name}))`;
  }
  const tools = toolsWithFormats(filter, bind);
  if (tools) yield `i.id IN (SELECT installable_id FROM (${tools}) tools)`;
  yield* catalogueFilters(filter, bind);
}

/** Returns the SQL for the `installable_id` and `place` of each tool that has the formats, if the filter names any. */
export function toolsWithFormats(filter: SearchFilter, bind: Bind): string {
  const sides = (['input', 'output'] as const).flatMap((side) => {
    const format = filter[side]?.trim();
    return format
      ? `SELECT installable_id, place FROM search_terms WHERE of_tool AND term = ${bind(KEYS[side](format))}`
      : [];
  });
  return sides.join(' INTERSECT ');
}

function* catalogueFilters(filter: SearchFilter, bind: Bind): Generator<string> {
  const { broken, audience, useCase, topic, state, language, technology } = filter;
  const annotated = (test: string): string => `i.id IN (SELECT installable_id FROM annotations WHERE ${test})`;
  if (broken) yield `${broken === 'true' ? '' : 'NOT '}${annotated("fields ? 'broken'")}`;
  if (audience) yield annotated(`fields->'audiences' ? ${bind(audience.toLowerCase())}`);
  if (useCase) yield annotated(`fields->'useCases' ? ${bind(useCase.toLowerCase())}`);
  if (topic) {
    const id = bind(canonicalTopic(topic));
    yield `(${annotated(`fields->'topics' ? ${id}`)} OR i.latest_id IN (SELECT revision_id FROM revision_tools
        WHERE revision_id = i.latest_id AND ((summary->'edamTopics') || (summary->'edamOperations')) ? replace(${id}, 'edam:', '')))`;
  }
  if (state) yield `${DETAILS}->>'state' = ${bind(state)}`;
  if (language) yield `${DETAILS}->'languages' ? ${bind(canonicalLanguage(language))}`;
  if (technology) yield `lower(${DETAILS}->>'technologies')::jsonb ? lower(${bind(technology)})`;
}
