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

type Failed = Extract<Verdict, { state: 'failed' }>;

/** A wait goes on without the wishes that have failed or that the queue has refused, unless one of these throws. */
interface Setbacks {
  failed(verdicts: Failed[]): void;
  refused(wishes: Wish[], refusal: ShedError): void;
}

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

  /** Resolves when the route can answer all the wishes, if only to say that there is no such thing. */
  waitFor(wishes: readonly Wish[], asker: Asker, signal: () => AbortSignal): Promise<void> {
    const { caller } = asker;
    return this.wait(wishes, asker, signal, {
      failed: (verdicts) => {
        // Publishing a new name must work whatever the upstream does, under a new owner or one that was handed over.
        const told = verdicts.filter(
          ({ wish, isHere, isUnknownOwner }) => isHere || !caller || !(isUnknownOwner || roleAs(caller, wish.owner)),
        );
        if (told.length > 0) throw ShedError.of(told.slice(0, MAX_NAMED_FAILURES).map(faultOf));
      },
      refused: (_, refusal) => {
        throw refusal;
      },
    });
  }

  /** Waits for all the wishes that can be fetched, and returns what stands against each of the others. */
  async waitForEach(wishes: readonly Wish[], asker: Asker, signal: () => AbortSignal): Promise<Map<Wish, Fault>> {
    const faults = new Map<Wish, Fault>();
    await this.wait(wishes, asker, signal, {
      failed: (verdicts) => {
        for (const verdict of verdicts) faults.set(verdict.wish, faultOf(verdict));
      },
      refused: (unasked, { code, message }) => {
        for (const wish of unasked) faults.set(wish, { code, message: `${labelOf(wish)}: ${message}` });
      },
    });
    return faults;
  }

  private async wait(
    wishes: readonly Wish[],
    asker: Asker,
    signal: () => AbortSignal,
    setbacks: Setbacks,
  ): Promise<void> {
    let open = await this.openAmong(wishes, setbacks);
    if (open.length === 0) return;
    const deadline = performance.now() + this.settings.env.SHED_UPSTREAM_WAIT_SECONDS * 1000;
    const [mayWait, hangUp] = [this.hasRoomFor(asker), signal()];
    if (mayWait) this.waiting.add(asker);
    try {
      for (let pauseMs = POLL_MS.first; open.length > 0; pauseMs = Math.min(pauseMs * 1.3, POLL_MS.longest)) {
        // A long list is worked off from its start, which keeps each look at the database small.
        const unasked = unaskedAmong(open.slice(0, WAITING_ASKS.ofOneParty));
        try {
          if (unasked.length > 0) await this.queue.add(unasked, asker);
        } catch (error) {
          if (!(error instanceof ShedError)) throw error;
          setbacks.refused(unaskedAmong(open), error);
          open = open.filter(({ state }) => state !== 'unasked');
          continue;
        }
        if (!mayWait || hangUp.aborted || performance.now() > deadline) throw this.stillFetching(open);
        await sleep(pauseMs);
        const front = open.slice(0, WAITING_ASKS.ofOneParty).map(({ wish }) => wish);
        open = [...(await this.openAmong(front, setbacks)), ...open.slice(front.length)];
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

  /** Returns the wishes that are still to be fetched. */
  private async openAmong(wishes: readonly Wish[], setbacks: Setbacks): Promise<Verdict[]> {
    const verdicts = await this.judge.verdictsOn(wishes);
    setbacks.failed(verdicts.filter((verdict) => verdict.state === 'failed'));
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

function unaskedAmong(verdicts: readonly Verdict[]): Wish[] {
  return verdicts.flatMap(({ wish, state }) => (state === 'unasked' ? wish : []));
}

function faultOf({ wish, problem }: Failed): Fault {
  return { code: 'upstream-failed', message: `${labelOf(wish)} could not be fetched from the upstream: ${problem}` };
}
