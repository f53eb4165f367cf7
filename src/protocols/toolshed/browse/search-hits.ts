import type { EntityManager } from 'typeorm';
import type { SearchFilter } from '../../../discovery/search/search.schemas.js';
import { likePattern } from '../../../platform/database/sql.js';
import type { PageQuery } from '../../../platform/http/pages.js';
import type { InstallableView } from '../../../registry/installables/installables.schemas.js';

const FILTER = /(?<!\S)(category|c|owner|o):(?:'([^']*)'|"([^"]*)"|(\S+))/gi;
const MAX_WORDS = 12;

/** Reads the filters out of a search. Galaxy's browser opens a category with `category:'Climate Analysis'`. */
export function parseSearch(text: string): SearchFilter {
  const filter: SearchFilter = {};
  for (const [, kind = '', single, double, bare] of text.matchAll(FILTER)) {
    filter[/^c/i.test(kind) ? 'tag' : 'owner'] = single ?? double ?? bare;
  }
  // Every word matches as a part anyway, so the wildcard adds nothing.
  return { ...filter, q: text.replace(FILTER, ' ').replaceAll('*', ' ').trim() };
}

export async function repositoryHits(db: EntityManager, found: readonly InstallableView[]): Promise<object[]> {
  const lineages = await db.query<{ lineage: string }[]>(
    `SELECT (SELECT '[' || coalesce(string_agg(quote_literal(number || ':' || left(node, 12)), ', ' ORDER BY number), '') || ']'
             FROM changesets WHERE installable_id = id) AS lineage
     FROM unnest((SELECT $1::int[])) WITH ORDINALITY AS wanted (id, position) ORDER BY position`,
    [found.map(({ id }) => id)],
  );
  return found.map((installable, position) => {
    const repository = {
      id: String(installable.id),
      name: installable.name,
      repo_owner_username: installable.owner,
      description: installable.synopsis,
      long_description: installable.description,
      remote_repository_url: installable.sourceUrl,
      homepage_url: installable.homepage,
      // Galaxy's page reads the first spelling, and the Tool Shed's schema has the second.
      last_updated: installable.updatedAt.slice(0, 10),
      last_update: installable.updatedAt.slice(0, 10),
      full_last_updated: onTwelveHourClock(installable.updatedAt),
      repo_lineage: lineages[position]?.lineage,
      approved: false,
      times_downloaded: installable.downloads,
      categories: installable.tags.join(',').toLowerCase(),
    };
    return { repository };
  });
}

function onTwelveHourClock(time: string): string {
  const hour = Number(time.slice(11, 13));
  return `${time.slice(0, 10)} ${String(hour % 12 || 12).padStart(2, '0')}${time.slice(13, 16)} ${hour < 12 ? 'AM' : 'PM'}`;
}

interface ToolRow {
  id: string;
  name: string;
  description: string;
  repo_name: string;
  repo_owner_username: string;
}

/** Searches the tools of each installable's latest revision. Every word must be part of one of the fields shown. */
export async function toolHits(
  db: EntityManager,
  text: string,
  page: PageQuery,
): Promise<{ total: number; hits: object[] }> {
  const words = text
    .toLowerCase()
    .split(/[\s*]+/)
    .filter(Boolean)
    .slice(0, MAX_WORDS);
  // The search index holds the same words, and narrows the tools down to those of a few installables.
  // The subquery keeps the planner from reading whole tables for a common word.
  const indexed = words.map((_, n) => `AND d.words LIKE (SELECT ($1::text[])[${n + 1}])`).join(' ');
  const [{ total, tools }] = await db.query<[{ total: number; tools: ToolRow[] }]>(
    `WITH found AS MATERIALIZED (
       SELECT tool_id AS id, summary->>'name' AS name, summary->>'description' AS description,
         i.name AS repo_name, i.owner AS repo_owner_username, downloads, path
       FROM search_documents d JOIN installables i ON i.id = d.installable_id
         JOIN revision_tools ON revision_id = latest_id
       WHERE deprecation_reason IS NULL ${indexed}
         AND lower(concat_ws(' ', tool_id, summary->>'name', summary->>'description', i.name, i.owner)) LIKE ALL($1)
     )
     SELECT (SELECT count(*)::int FROM found) AS total, coalesce(json_agg(page), '[]') AS tools FROM (
       SELECT id, name, description, repo_name, repo_owner_username FROM found
       ORDER BY $2 IN (lower(id), lower(name)) DESC, strpos(lower(name), $2) > 0 DESC, downloads DESC,
         repo_name, repo_owner_username, path
       LIMIT $3 OFFSET $4
     ) page`,
    [words.map(likePattern), words.join(' '), page.limit, page.offset],
  );
  const hits = tools.map((tool) => {
    const matches = Object.entries({ ...tool }).map(([field, value]) => {
      return [field, words.find((word) => value.toLowerCase().includes(word))] as const;
    });
    return { tool, matched_terms: Object.fromEntries(matches) };
  });
  return { total, hits };
}

export async function countIndexed(
  db: EntityManager,
): Promise<Record<'repositories_indexed' | 'tools_indexed', number>> {
  const [counts] = await db.query<[{ repositories_indexed: number; tools_indexed: number }]>(
    `SELECT count(*)::int AS repositories_indexed, coalesce(sum(cardinality(tool_ids)), 0)::int AS tools_indexed
     FROM search_documents`,
  );
  return counts;
}
