import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type Fault, ShedError, TryLater } from '../../formats/errors/shed-error.js';
import { sameShed } from '../../formats/shed-url.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { roleAs } from '../../registry/access/policy.js';
import { type Asker, AskQueue, partyOf, WAITING_ASKS } from './ask-queue.js';
import { Upstream } from './upstream.js';
import { Judge, type Verdict } from './verdicts.js';
import { labelOf, type Wish } from './wishes.js';

const WAITING_REQUESTS = { ofOneParty: 100, inAll: 500 };
const POLL_MS = { first: 25, longest: 1000 };
const RETRY_AFTER_SECONDS = 5;
const MAX_NAMED_FAILURES = 20;

/** Requests wait here while the job fetches what they name. They watch its rows, since it may run on another instance. */
@Injectable()
export class WaitingRoom {
  private readonly waiting = new Set<Asker>();

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly upstream: Upstream,
    private readonly judge: Judge,
    private readonly queue: AskQueue,
    metrics: Metrics,
  ) {
    if (upstream.isSet)
      metrics.gauge('shed_mirror_waiting', 'The requests that wait for a fetch', () => this.waiting.size);
  }

  /** Resolves when the routes can answer the wishes, if only to say that there is no such thing. */
  async waitFor(wishes: readonly Wish[], asker: Asker, signal: () => AbortSignal): Promise<void> {
    let open = await this.openAmong(wishes, asker);
    if (open.length === 0) return;
    const deadline = performance.now() + this.settings.env.SHED_UPSTREAM_WAIT_SECONDS * 1000;
    const [mayWait, hangUp] = [this.hasRoomFor(asker), signal()];
    if (mayWait) this.waiting.add(asker);
    try {
      for (let pauseMs = POLL_MS.first; open.length > 0; pauseMs = Math.min(pauseMs * 1.3, POLL_MS.longest)) {
        // A long list is worked off from its start, which keeps each look at the database small.
        const front = open.slice(0, WAITING_ASKS.ofOneParty);
        const unasked = front.flatMap(({ wish, state }) => (state === 'unasked' ? wish : []));
        if (unasked.length > 0) await this.queue.add(unasked, asker);
        if (!mayWait || hangUp.aborted || performance.now() > deadline) throw this.stillFetching(open);
        await sleep(pauseMs);
        const wanted = front.map(({ wish }) => wish);
        open = [...(await this.openAmong(wanted, asker)), ...open.slice(front.length)];
      }
    } finally {
      this.waiting.delete(asker);
    }
  }

  /** Reports whether a fetch for the mirror at that URL would come back to it. */
  async leadsBackTo(mirror: string): Promise<boolean> {
    const state = await this.upstream.loadState(this.db.manager);
    return [this.settings.url, this.upstream.url, state?.publicUrl].some((url) => url && sameShed(url, mirror));
  }

  /** Returns the wishes that are still to be fetched, and throws if any has failed. */
  private async openAmong(wishes: readonly Wish[], { caller }: Asker): Promise<Verdict[]> {
    const verdicts = await this.judge.verdictsOn(wishes);
    const faults = verdicts.flatMap((verdict): Fault[] => {
      // Those who were handed an owner must be able to publish new names under it, whatever the upstream does.
      if (verdict.state !== 'failed' || (caller && roleAs(caller, verdict.wish.owner))) return [];
      const message = `${labelOf(verdict.wish)} could not be fetched from the upstream: ${verdict.problem}`;
      return [{ code: 'upstream-failed', message }];
    });
    if (faults.length > 0) throw ShedError.of(faults.slice(0, MAX_NAMED_FAILURES));
    return verdicts.filter(({ state }) => state !== 'failed');
  }

  private hasRoomFor(asker: Asker): boolean {
    const own = [...this.waiting].filter((other) => partyOf(other) === partyOf(asker));
    return own.length < WAITING_REQUESTS.ofOneParty && this.waiting.size < WAITING_REQUESTS.inAll;
  }

  private stillFetching([first, ...others]: readonly Verdict[]): TryLater {
    const what = labelOf((first as Verdict).wish) + (others.length > 0 ? ` and ${others.length} more are` : ' is');
    return new TryLater('upstream-pending', `${what} still to be fetched from the upstream.`, RETRY_AFTER_SECONDS);
  }
}
