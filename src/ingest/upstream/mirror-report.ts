import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { isoTime } from '../../platform/database/columns.js';
import { Database } from '../../platform/database/database.js';
import { likePattern } from '../../platform/database/sql.js';
import { Slice } from '../../platform/http/pages.js';
import { Fetches } from './fetches.js';
import { UpstreamOwner } from './mirror.entities.js';
import { MIRROR_STATES, type MirrorEntry, type MirrorQuery, type MirrorView } from './mirror.schemas.js';
import { FROM_UPSTREAM, isLocalOwner, Upstream } from './upstream.js';

/** Every repository that is here, is asked for, has failed or was missed. `$2` is the minutes that a miss lasts. */
const ENTRIES = `
  SELECT owner, name, i.owner IS NOT NULL AS here, problem, retry_at, coalesce(misses[:20], '{}') AS misses,
    coalesce(checked_at, missed_at) AS checked_at,
    CASE WHEN is_waiting THEN 'waiting' WHEN problem IS NOT NULL THEN 'failed' WHEN partial THEN 'waiting'
      WHEN i.owner IS NULL THEN 'missing' ELSE 'mirrored' END AS state
  FROM (SELECT owner, name, partial FROM installables i LEFT JOIN import_notes USING (owner, name)
    WHERE read_only AND ${FROM_UPSTREAM}) i
  FULL JOIN (
    SELECT owner, name, bool_or(missed_at IS NULL) AS is_waiting, max(missed_at) AS missed_at,
      array_agg(selector ORDER BY missed_at DESC) FILTER (WHERE missed_at IS NOT NULL AND kind <> 'repository') AS misses
    FROM mirror_asks WHERE missed_at IS NULL OR missed_at > now() - make_interval(mins => $2) GROUP BY owner, name
  ) asks USING (owner, name)
  FULL JOIN mirror_repositories USING (owner, name)
  WHERE i.owner IS NOT NULL OR asks.owner IS NOT NULL OR problem IS NOT NULL`;

/** The report shows site admins what the mirror holds, and what has gone wrong. */
@Injectable()
export class MirrorReport {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly upstream: Upstream,
    private readonly fetches: Fetches,
  ) {}

  async view(): Promise<MirrorView | null> {
    const { isSet, url, spellings, allowed, denied } = this.upstream;
    if (!isSet) return null;
    const [db, { env }] = [this.db.manager, this.settings];
    const state = await this.upstream.loadState(db);
    const counts = await db.query<{ state: string; count: number }[]>(
      `SELECT state, count(*)::int FROM (${ENTRIES}) entries GROUP BY state`,
      [spellings, env.SHED_UPSTREAM_MISS_MINUTES],
    );
    const clashes = await db.query<{ name: string }[]>(
      `SELECT name FROM mirror_owners o WHERE ${isLocalOwner('o.name')} ORDER BY name LIMIT 1000`,
      [spellings],
    );
    const countOf = (wanted: string): number => counts.find((each) => each.state === wanted)?.count ?? 0;
    return {
      upstream: url,
      reachedAt: state?.reachedAt?.toISOString() ?? null,
      problem: state?.problem ?? null,
      allowedOwners: allowed,
      deniedOwners: denied,
      refreshMinutes: env.SHED_UPSTREAM_REFRESH_MINUTES,
      repositories: Object.fromEntries(
        MIRROR_STATES.map((each) => [each, countOf(each)]),
      ) as MirrorView['repositories'],
      bytes: await this.fetches.storedBytes(db),
      maxBytes: env.SHED_UPSTREAM_MAX_MIB * 1024 * 1024,
      reservedNames: await db.count(UpstreamOwner),
      ownersReadAt: state?.ownersReadAt?.toISOString() ?? null,
      ownersProblem: state?.ownersProblem ?? null,
      clashes: clashes.map(({ name }) => name),
    };
  }

  /** Lists what needs attention first. */
  async list(query: MirrorQuery): Promise<Slice<MirrorEntry>> {
    if (!this.upstream.isSet) return Slice.of([], query);
    const found = `FROM (${ENTRIES}) entries WHERE state = coalesce($3, state) AND owner || '/' || name ILIKE $4`;
    const missMinutes = this.settings.env.SHED_UPSTREAM_MISS_MINUTES;
    const values = [this.upstream.spellings, missMinutes, query.state, likePattern(query.q ?? '')];
    const [{ total }] = await this.db.manager.query<[{ total: number }]>(
      `SELECT count(*)::int AS total ${found}`,
      values,
    );
    const items = await this.db.manager.query<MirrorEntry[]>(
      `SELECT owner, name, state, here, ${isoTime('checked_at')} AS "checkedAt", problem,
         ${isoTime('retry_at')} AS "retryAt", misses
       ${found} ORDER BY array_position($5, state), owner, name LIMIT $6 OFFSET $7`,
      [...values, MIRROR_STATES, query.limit, query.offset],
    );
    return new Slice(items, total, query);
  }
}
