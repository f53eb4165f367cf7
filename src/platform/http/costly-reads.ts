/**
 * Only a few costly reads are worked on at once. A read is ordinary until the work that it declares makes it costly,
 * so a small one never waits. A costly one rests between its steps, and gives up its place while its client is slow.
 */
import type { ServerResponse } from 'node:http';
import { performance } from 'node:perf_hooks';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Settings } from '../config/settings.js';
import { busy, Turnstile, untilClosed } from '../turnstile.js';
import { FREE_WEIGHT, MAX_WEIGHT, MIB, Pace, totalWeight } from './pace.js';

const CROWD = 'other costly reads';

const STEP_MS = 2;
const LONGEST_REST_MS = 20;
/** A read rests only if another request has come this lately. */
const COMPANY_MS = 1000;
/** A read offers its place to others when its client has taken nothing for this long. */
const CLIENT_MS = 50;
/** A read also offers it after a turn: the longest if it is not sending yet, or if there is no room to set it aside. */
const [TURN_MS, LONGEST_TURN_MS] = [250, 3000];
/** A read that has had a turn is not refused any more, because its work would be lost. */
const BEGUN_WAIT_MS = 3_600_000;
/** The reads that have been set aside may hold this much together. */
const ASIDE_WEIGHT = 64 * MIB;

/** The costly reads of one instance share these. */
export class CostlyReads {
  readonly turnstile: Turnstile;
  readonly waitMs: number;
  /** These reads hold memory and no place. The first has been without one for the longest. */
  readonly aside = new Set<Read>();
  lastArrival = 0;
  working = 0;
  waiting = 0;

  constructor({ env }: Settings) {
    this.turnstile = new Turnstile(env.SHED_COSTLY_READS, CROWD);
    this.waitMs = env.SHED_WAIT_SECONDS * 1000;
  }

  hasRoomAside(weight: number): boolean {
    return totalWeight([...this.aside]) + weight <= ASIDE_WEIGHT;
  }
}

/** A read is the pace of one request. */
export class Read extends Pace {
  /** The weight is what the read holds in memory now. */
  weight = 0;
  private partWeight = 0;
  private worked = 0;
  private readonly arrival = performance.now();
  private stepStart = { time: 0, busyMs: 0 };
  private turnStart = 0;
  private isSending = false;
  private isOver = false;
  private signal?: AbortSignal;
  private place?: Promise<void>;
  private leavePlace?: () => void;

  constructor(
    private readonly all: CostlyReads,
    private readonly response: ServerResponse,
    private readonly party: () => string,
  ) {
    super();
    all.lastArrival = this.arrival;
  }

  get isCostly(): boolean {
    return this.worked > FREE_WEIGHT;
  }

  async step(): Promise<void> {
    if (!this.isCostly || (this.leavePlace && performance.now() - this.stepStart.time < STEP_MS)) return;
    if (this.leavePlace) await this.rest();
    if (this.isSending) this.offerPlace(TURN_MS);
    else if (this.all.hasRoomAside(this.weight)) this.offerPlace(LONGEST_TURN_MS);
    if (this.isOver || this.response.closed) throw busy(CROWD);
    await (this.place ??= this.takePlace());
    this.stepStart = { time: performance.now(), busyMs: performance.eventLoopUtilization().active };
  }

  work(weight: number): Promise<void> {
    this.worked += weight;
    return this.step();
  }

  async hold(weight: number, advice: string): Promise<void> {
    if (this.weight + weight > MAX_WEIGHT) {
      const limit = `${MAX_WEIGHT / MIB} MiB`;
      throw new ShedError('reply-too-large', `The reply would need more than ${limit} of data at once. ${advice}`);
    }
    await this.work(weight);
    this.keep(weight);
  }

  /** Counts memory that the read has already, and keeps until it ends. */
  keep(weight: number): void {
    this.weight += weight;
  }

  async part<Result>(work: () => Promise<Result>): Promise<Result> {
    this.weight -= this.partWeight;
    this.partWeight = 0;
    this.offerPlace(TURN_MS);
    await this.step();
    const before = this.weight;
    try {
      return await work();
    } finally {
      this.partWeight = this.weight - before;
    }
  }

  /** Passes on the body of the reply. The read has a place while a chunk is made, and not while its client is slow. */
  async *sending<Chunk>(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    this.isSending = true;
    this.turnStart = performance.now();
    for await (const chunk of chunks) {
      const timer = this.leavePlace && setInterval(() => this.offerPlace(0), CLIENT_MS);
      try {
        yield chunk;
      } finally {
        clearInterval(timer);
      }
      await this.step();
    }
    // The client may be slow to take the last bytes too.
    this.end();
  }

  end(): void {
    this.isOver = true;
    this.all.aside.delete(this);
    this.leave();
  }

  /** Rests for twice as long as the step kept the process busy, so that ordinary requests seldom meet a step. */
  private async rest(): Promise<void> {
    const { lastArrival } = this.all;
    const hasCompany = lastArrival > this.arrival && performance.now() - lastArrival < COMPANY_MS;
    const busyMs = performance.eventLoopUtilization().active - this.stepStart.busyMs;
    await (hasCompany && busyMs >= 1 ? sleep(Math.min(2 * busyMs, LONGEST_REST_MS)) : setImmediate());
  }

  private takePlace(): Promise<void> {
    const { all, response } = this;
    const deadline = performance.now() + (this.turnStart > 0 ? BEGUN_WAIT_MS : all.waitMs);
    const signal = (this.signal ??= untilClosed(response));
    all.waiting++;
    return new Promise<void>((entered, refused) => {
      const stay = async (): Promise<void> => {
        all.aside.delete(this);
        all.working++;
        await new Promise<void>((leave) => {
          [this.leavePlace, this.turnStart] = [leave, performance.now()];
          if (this.isOver) this.leave();
          entered();
        });
        all.working--;
      };
      all.turnstile.run(this.party(), { deadline, signal }, stay).catch(refused);
    }).finally(() => all.waiting--);
  }

  /** Sets the read aside if it has had its place for `turnMs`. To make room, the stalest reply there is cut off. */
  private offerPlace(turnMs: number): void {
    const { all, weight } = this;
    if (!this.leavePlace) return;
    if (performance.now() - this.turnStart < (all.hasRoomAside(weight) ? turnMs : LONGEST_TURN_MS)) return;
    for (const stalest of all.aside) {
      if (all.hasRoomAside(weight)) break;
      all.aside.delete(stalest);
      stalest.response.destroy();
    }
    if (weight > 0) all.aside.add(this);
    this.leave();
  }

  private leave(): void {
    this.leavePlace?.();
    this.place = this.leavePlace = undefined;
  }
}
