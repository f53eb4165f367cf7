import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { isLocalOwner, Upstream } from './upstream.js';
import { installablesFor, isPin, pinsHere, type Wish } from './wishes.js';

/** A wish that has no verdict is left to its route: what it names is here, is not the upstream's, or is a known miss. */
export type Verdict = { wish: Wish } & ({ state: 'unasked' | 'waiting' } | Failure);

interface Failure {
  state: 'failed';
  problem: string;
  isHere: boolean;
  /** The upstream's owners have been read, and this one is not among them. */
  isUnknownOwner: boolean;
}

interface Facts {
  isLocal: boolean;
  isUnknownOwner: boolean;
  isWhole: boolean;
  isMissed: boolean;
  isWaiting: boolean;
  hasFailed: boolean;
  /** A problem is set only while a new fetch would be in vain. */
  problem: string | null;
}

const BATCH = 500;

/** The judge says what stands between a wish and its answer. It only reads, and never asks the upstream. */
@Injectable()
export class Judge {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly upstream: Upstream,
  ) {}

  async verdictsOn(wishes: readonly Wish[]): Promise<Verdict[]> {
    const verdicts: Verdict[] = [];
    for (let start = 0; start < wishes.length; start += BATCH) {
      verdicts.push(...(await this.judgeBatch(wishes.slice(start, start + BATCH))));
    }
    return verdicts;
  }

  private async judgeBatch(wishes: readonly Wish[]): Promise<Verdict[]> {
    const db = this.db.manager;
    const installableOf = await installablesFor(db, wishes);
    const mirrored = wishes.filter((wish) => {
      const installable = installableOf(wish);
      return this.upstream.allows(wish.owner) && (!installable || this.upstream.isFollowedBy(installable));
    });
    const here = await pinsHere(db, mirrored, installableOf);
    const open = mirrored.filter((wish) => !here.has(wish));
    const facts = open.length > 0 ? await this.factsOf(open) : [];
    return open.flatMap((wish, index) => verdictOn(wish, installableOf(wish), facts[index] as Facts) ?? []);
  }

  private factsOf(wishes: readonly Wish[]): Promise<Facts[]> {
    const ownAsk = '(ask.kind, ask.selector) = (wish.kind, wish.selector)';
    // A miss says nothing of a spelling that has not been tried.
    const isSpellingTried = 'ask.selector = coalesce(wish.spelled, ask.selector)';
    const asks = 'SELECT FROM mirror_asks ask WHERE (ask.owner, ask.name) = (wish.owner, wish.name)';
    return this.db.manager.query(
      `SELECT ${isLocalOwner('wish.owner')} OR EXISTS (SELECT FROM installables i
           WHERE (i.owner, i.name) = (wish.owner, wish.name) AND NOT i.read_only) AS "isLocal",
         EXISTS (SELECT FROM mirror_upstreams WHERE owners_read_at IS NOT NULL)
           AND NOT EXISTS (SELECT FROM mirror_owners o WHERE o.name = wish.owner) AS "isUnknownOwner",
         NOT EXISTS (SELECT FROM import_notes note WHERE (note.owner, note.name) = (wish.owner, wish.name) AND partial)
           AS "isWhole",
         EXISTS (${asks} AND CASE ask.kind WHEN 'repository' THEN ${isSpellingTried} ELSE ${ownAsk} END
           AND missed_at > now() - make_interval(mins => $3)) AS "isMissed",
         EXISTS (${asks} AND (${ownAsk} OR ask.kind = 'refresh') AND missed_at IS NULL) AS "isWaiting",
         r.problem IS NOT NULL AS "hasFailed",
         coalesce((SELECT problem FROM mirror_upstreams), CASE WHEN retry_at > now() THEN r.problem END) AS problem
       FROM ROWS FROM (json_to_recordset($2) AS (owner text, name text, kind text, selector text, spelled text))
         WITH ORDINALITY AS wish (owner, name, kind, selector, spelled, place)
       LEFT JOIN mirror_repositories r ON (r.owner, r.name) = (wish.owner, wish.name) ORDER BY place`,
      [this.upstream.spellings, JSON.stringify(wishes.map(asAsk)), this.settings.env.SHED_UPSTREAM_MISS_MINUTES],
    );
  }
}

/** One fetch brings all revisions, so a wish for the latest is an ask for the repository. */
export function asAsk(wish: Wish): Wish {
  return wish.kind === 'latest' ? { ...wish, kind: 'repository' } : wish;
}

function verdictOn(wish: Wish, installable: Installable | undefined, facts: Facts): Verdict | undefined {
  if (facts.isLocal || facts.isMissed) return undefined;
  if (installable && !isPin(wish)) {
    // After a failure the older revisions can be cloned, but none of them may pass for the latest.
    const isUsable =
      wish.kind === 'repository' && installable.tipId !== null && (facts.hasFailed || facts.problem !== null);
    if (facts.isWhole || isUsable) return undefined;
  }
  const { problem, isUnknownOwner } = facts;
  if (problem !== null) return { wish, state: 'failed', problem, isHere: !!installable, isUnknownOwner };
  return { wish, state: facts.isWaiting ? 'waiting' : 'unasked' };
}
