import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import type { Caller } from '../../registry/access/caller.js';
import { isSiteAdmin } from '../../registry/access/policy.js';
import { wakeMirror } from './upstream.js';
import { asAsk } from './verdicts.js';
import type { Wish } from './wishes.js';

export interface Asker {
  caller: Caller | null;
  address: string;
}

const EVERY_ADDRESS = 'anonymous';
const ASKS_AN_HOUR_OF_A_USER = 5000;
export const WAITING_ASKS = { ofOneParty: 100, ofEveryAddress: 400 };

export function partyOf({ caller, address }: Asker): string {
  return caller ? `user ${caller.name}` : `address ${address}`;
}

/** The queue bounds the work that callers can cause. Its counts are rows, so they hold for all instances together. */
@Injectable()
export class AskQueue {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  /** Adds as many of the wishes as there is room for. Only one that nobody else has asked for is counted. */
  async add(wishes: readonly Wish[], asker: Asker): Promise<void> {
    const [party, limits] = [partyOf(asker), this.hourlyLimits(asker)];
    await this.db.transaction(async (tx) => {
      await takeTurn(tx, 'asking the mirror');
      const left = await leftThisHour(tx, limits);
      const room = Math.min(left, await roomToWait(tx, asker));
      const added = await tx.query<unknown[]>(
        `INSERT INTO mirror_asks (owner, name, kind, selector, spelled, party)
         SELECT DISTINCT ON (owner, name, kind, selector) owner, name, kind, selector, spelled, $2
         FROM json_to_recordset($1) AS wish (owner text, name text, kind text, selector text, spelled text)
         WHERE (owner, name, kind, selector) NOT IN (SELECT owner, name, kind, selector FROM mirror_asks WHERE missed_at IS NULL)
         LIMIT $3
         ON CONFLICT (owner, name, kind, selector) DO UPDATE
           SET party = $2, spelled = excluded.spelled, asked_at = now(), missed_at = NULL RETURNING 1`,
        [JSON.stringify(wishes.map(asAsk)), party, room],
      );
      if (added.length === 0) return;
      await tx.query(
        `INSERT INTO mirror_allowances AS old SELECT unnest($1::text[]), $2::int, now() + interval '1 hour'
         ON CONFLICT (party) DO UPDATE SET used = CASE WHEN old.ends_at > now() THEN old.used ELSE 0 END + excluded.used,
           ends_at = CASE WHEN old.ends_at > now() THEN old.ends_at ELSE excluded.ends_at END`,
        [[...limits.keys()], added.length],
      );
      await wakeMirror(tx);
    });
  }

  private hourlyLimits(asker: Asker): Map<string, number> {
    if (asker.caller) return new Map(isSiteAdmin(asker.caller) ? [] : [[partyOf(asker), ASKS_AN_HOUR_OF_A_USER]]);
    const all = this.settings.env.SHED_UPSTREAM_ANONYMOUS_FETCHES;
    if (all === 0) {
      const detail = 'That is not here yet, and this mirror fetches only for those who are signed in.';
      throw new ShedError('forbidden', detail, [], 'Sign in and ask again, or have a site admin fetch it.');
    }
    // One address gets half, so that it cannot use up what all the others have.
    return new Map([
      [partyOf(asker), Math.ceil(all / 2)],
      [EVERY_ADDRESS, all],
    ]);
  }
}

/** Throws if nothing is left. The refusal has no Retry-After, for which Galaxy would hang for up to an hour. */
async function leftThisHour(tx: EntityManager, limits: ReadonlyMap<string, number>): Promise<number> {
  const counts = await tx.query<{ party: string; used: number; minutes: number }[]>(
    `SELECT party, used, ceil(extract(epoch FROM ends_at - now()) / 60)::int AS minutes
     FROM mirror_allowances WHERE party = ANY($1) AND ends_at > now() ORDER BY ends_at DESC`,
    [[...limits.keys()]],
  );
  const left = [...limits].map(([party, limit]) => {
    const { used = 0, minutes = 0 } = counts.find((count) => count.party === party) ?? {};
    if (used < limit) return limit - used;
    const whom = party === EVERY_ADDRESS ? 'those who are not signed in' : 'you';
    const detail = `That is not here yet, and this mirror has fetched all that it may for ${whom} in one hour.`;
    throw new ShedError('mirror-limit', `${detail} Try again in ${minutes} min.`);
  });
  return Math.min(...left);
}

async function roomToWait(tx: EntityManager, asker: Asker): Promise<number> {
  const [{ own, anonymous }] = await tx.query<[{ own: number; anonymous: number }]>(
    `SELECT count(*) FILTER (WHERE party = $1)::int AS own, count(*) FILTER (WHERE party LIKE 'address %')::int AS anonymous
     FROM mirror_asks WHERE missed_at IS NULL`,
    [partyOf(asker)],
  );
  const shared = asker.caller ? Infinity : WAITING_ASKS.ofEveryAddress - anonymous;
  return Math.max(0, Math.min(WAITING_ASKS.ofOneParty - own, shared));
}
