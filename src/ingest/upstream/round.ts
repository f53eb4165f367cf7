import { setTimeout as sleep } from 'node:timers/promises';
import { formatName } from '../../formats/names.js';
import type { RemoteName } from '../imports/readers/shed-reader.js';
import type { Contact, Fetch, Fetches } from './fetches.js';
import type { Ask } from './mirror.entities.js';

const POLL_MS = 100;
const CONTACT_LASTS_MS = 10_000;

/** A round holds the fetches that run side by side, and lasts until none is left. */
export class Round {
  readonly signal: AbortSignal;
  /** One repository may be too slow or too large for a server that is well, so only a second look declares it down. */
  suspectsOutage = false;
  private readonly running = new Map<Fetch, Promise<void>>();
  private readonly stopping = new AbortController();
  private last?: { contact: Contact; until: number };
  private hasNews = false;

  constructor(
    private readonly fetches: Fetches,
    signal: AbortSignal,
  ) {
    this.signal = AbortSignal.any([signal, this.stopping.signal]);
  }

  get size(): number {
    return this.running.size;
  }

  /** Returns the last contact, if that is still good for another fetch. */
  get contact(): Contact | undefined {
    return this.last && !this.suspectsOutage && performance.now() < this.last.until ? this.last.contact : undefined;
  }

  set contact(contact: Contact | undefined) {
    this.last = contact && { contact, until: performance.now() + CONTACT_LASTS_MS };
    this.suspectsOutage = false;
  }

  namesThatAre(kind: 'atWork' | 'met'): string[] {
    return [...this.running.keys()].flatMap((fetch) => [...fetch[kind]]);
  }

  start(contact: Contact, name: RemoteName, asks: readonly Ask[]): void {
    const key = formatName(name);
    const onOutcome = (): void => void (this.hasNews = true);
    const fetch = { name, asks, atWork: new Set([key]), met: new Set([key]), onOutcome };
    const run = this.fetches.run(contact, fetch, this.signal).then(
      (metOutage) => void (this.suspectsOutage ||= metOutage),
      // A fetch throws only if the storage fails, which the others would meet too.
      (error: unknown) => this.stopping.abort(error),
    );
    this.running.set(
      fetch,
      run.then(() => {
        this.running.delete(fetch);
        onOutcome();
      }),
    );
  }

  /** Resolves when a fetch has an outcome, after so many seconds, or when `isWoken` says so. */
  async rest(seconds: number, isWoken: () => Promise<boolean>): Promise<void> {
    const until = performance.now() + seconds * 1000;
    while (!this.hasNews && performance.now() < until && !(await isWoken())) {
      if (this.size > 0) await Promise.race([...this.running.values(), sleep(POLL_MS)]);
    }
    this.hasNews = false;
    this.signal.throwIfAborted();
  }

  /** Cuts short the fetches that are left, since none may outlast the turn to import. */
  async end(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running.values());
  }
}
