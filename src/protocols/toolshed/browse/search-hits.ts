import type { EntityManager } from 'typeorm';
import type { RankedTool } from '../../../discovery/search/ranking.js';
import { TAGS } from '../../../discovery/search/read-texts.js';
import type { Guess, SearchFilter } from '../../../discovery/search/search.schemas.js';
import { isoTime } from '../../../platform/database/columns.js';
import { unseen } from '../../../platform/database/sql.js';

const FILTER = /(?<!\S)(category|c|owner|o):(?:'([^']*)'|"([^"]*)"|(\S+))/gi;

interface RepositoryRow {
  synopsis: string;
  updatedAt: string;
  tags: string[];
}

/** Reads the filters out of a search. Galaxy's browser opens a category with `category:'Climate Analysis'`. */
export function parseSearch(text: string): SearchFilter {
  const filter: SearchFilter = {};
  for (const [, kind = '', single, double, bare] of text.matchAll(FILTER)) {
    filter[/^c/i.test(kind) ? 'tag' : 'owner'] = single ?? double ?? bare;
  }
  // Every word matches as a part anyway, so the wildcard adds nothing.
  return { ...filter, q: text.replace(FILTER, ' ').replaceAll('*', ' ').trim() };
}

export async function repositoryHits(db: EntityManager, ids: readonly number[], guess: Guess): Promise<object[]> {
  const rows = await db.query<RepositoryRow[]>(
    `SELECT i.id::text, i.name, i.owner AS repo_owner_username, i.synopsis, i.description AS long_description,
       i.source_url AS remote_repository_url, i.homepage AS homepage_url, i.downloads::float8 AS times_downloaded,
       ${isoTime('i.updated_at')} AS "updatedAt", to_json(${TAGS}) AS tags,
       (SELECT '[' || coalesce(string_agg(quote_literal(number || ':' || left(node, 12)), ', ' ORDER BY number), '') || ']'
        FROM changesets WHERE installable_id = i.id) AS repo_lineage
     FROM unnest(${unseen('$1', 'int[]')}) WITH ORDINALITY AS wanted (id, position) JOIN installables i USING (id)
     ORDER BY position`,
    [ids],
  );
  // Galaxy shows nothing of a reply but its hits, so each must say itself that it is a guess.
  const caveat = guess.suggestion === null ? '[Matches only some words] ' : `[Found for "${guess.suggestion}"] `;
  return rows.map(({ synopsis, updatedAt, tags, ...row }) => {
    const repository = Object.assign(row, {
      description: guess.similar ? caveat + synopsis : synopsis,
      // Galaxy's page reads the first spelling, and the Tool Shed's schema has the second.
      last_updated: updatedAt.slice(0, 10),
      last_update: updatedAt.slice(0, 10),
      full_last_updated: onTwelveHourClock(updatedAt),
      approved: false,
      categories: tags.join(',').toLowerCase(),
    });
    return { repository };
  });
}

function onTwelveHourClock(time: string): string {
  const hour = Number(time.slice(11, 13));
  return `${time.slice(0, 10)} ${String(hour % 12 || 12).padStart(2, '0')}${time.slice(13, 16)} ${hour < 12 ? 'AM' : 'PM'}`;
}

export function toolHit({ id, name, description, installable, owner }: RankedTool, text: string): object {
  const words = text.toLowerCase().match(/[^\s*]+/g) ?? [];
  const tool = { id, name, description, repo_name: installable, repo_owner_username: owner };
  const matches = Object.entries(tool).map(([field, value]) => {
    return [field, words.find((word) => value.toLowerCase().includes(word))] as const;
  });
  return { tool, matched_terms: Object.fromEntries(matches) };
}
