/** The sitemap lists the public pages, by the protocol of sitemaps.org. */
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { GUIDE_INDEX } from '../../formats/guides/guides.js';
import { element } from '../../formats/xml/write.js';
import { isoTime } from '../../platform/database/columns.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { APPROVED } from '../../registry/access/visibility.js';
import { FIXED_PAGES, type Place, placeUrl } from './places.js';

const PLACES_PER_PART = 5000;

/** Owners and tags are listed only if they lead to something, so that an account alone is not advertised. */
const PLACES = `
  WITH listed AS (
    SELECT id, owner, name, updated_at FROM installables i
    WHERE ${APPROVED.sql('i')} AND (latest_id IS NOT NULL OR type = 'external')
  ), places (kind, key, changed) AS (
    SELECT 'fixed', unnest($1::text[]), NULL::timestamptz
    UNION ALL SELECT 'installable', owner || '/' || name, updated_at FROM listed
    UNION ALL SELECT 'owner', owner, max(updated_at) FROM listed GROUP BY owner
    UNION ALL SELECT 'tag', name, NULL FROM tags
      WHERE id IN (SELECT tag_id FROM taggings JOIN listed ON listed.id = installable_id)
    UNION ALL SELECT 'list', id::text, updated_at FROM lists WHERE published
    UNION SELECT 'guide', page->>'id', loaded_at
      FROM guide_sets, jsonb_array_elements((guides->'pages') || '[{"id": "${GUIDE_INDEX}"}]') page
  )`;

/** Returns the index of the parts, or with `part` one of those. */
export async function writeSitemap(db: EntityManager, pace: Pace, shedUrl: string, part?: number): Promise<string> {
  const fixed = [...FIXED_PAGES.keys()];
  const [{ total }] = await db.query<[{ total: number }]>(`${PLACES} SELECT count(*)::int AS total FROM places`, [
    fixed,
  ]);
  const parts = Math.ceil(total / PLACES_PER_PART);
  if (part === undefined) {
    const urls = Array.from({ length: parts }, (_, index) => `${shedUrl}/sitemap.xml?part=${index + 1}`);
    return document(
      'sitemapindex',
      urls.map((url) => element('sitemap', [], [element('loc', [], url)])),
    );
  }
  if (part > parts) throw new ShedError('not-found', `The sitemap has no part ${part}.`);

  await pace.work(Math.min(total, PLACES_PER_PART) * WEIGHTS.line);
  const places = await db.query<(Place & { changed: string | null })[]>(
    `${PLACES} SELECT kind, key, ${isoTime('changed')} AS changed FROM places ORDER BY kind, key LIMIT $2 OFFSET $3`,
    [fixed, PLACES_PER_PART, (part - 1) * PLACES_PER_PART],
  );
  const entries = await pace.map(places, (place) => {
    const changed = place.changed === null ? [] : [element('lastmod', [], place.changed)];
    return element('url', [], [element('loc', [], placeUrl(shedUrl, place)), ...changed]);
  });
  return document('urlset', entries);
}

function document(root: string, entries: readonly string[]): string {
  const namespace = ['xmlns', 'http://www.sitemaps.org/schemas/sitemap/0.9'] as const;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, [namespace], entries)}\n`;
}
