/**
 * Every instance on one database is told of each write, so that it can drop what it has cached. A notice says what
 * happened, and each instance decides for itself which keys that touches, so instances of two releases agree.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger, type OnModuleDestroy } from '@nestjs/common';
import pg from 'pg';
import type { EntityManager } from 'typeorm';
import { messageOf } from '../../formats/errors/shed-error.js';
import { PLANNER_SETTINGS } from './connection.js';
import type { ShedEvent } from './events.js';
import { firstQuery } from './pooler.js';

const CHANNEL = 'shed_changed';
// PostgreSQL refuses a longer notice.
const MAX_NOTICE_BYTES = 7999;
const HEARTBEAT_MS = 250;
const TRUST_MS = 900;
const SILENCE_MS = 5000;
// A writer waits this long to learn what depends on its write, and then has everything dropped instead.
const WRITER_WAIT_MS = 1000;

/** Where a method returns undefined, the write may have touched any key. */
export interface WriteKeys {
  /** Returns the keys that an event touches. `installable` is its subject as `owner/name`, if it has such a one. */
  touchedBy(action: string, installable: string | undefined): string[] | undefined;
  /** Returns the other keys whose replies tell of what these stand for. */
  dependentsOf(client: pg.ClientBase, keys: readonly string[]): Promise<string[] | undefined>;
}

interface Cache {
  drop(keys: readonly string[]): void;
  clear(): void;
}

/** Announces a transaction that has emitted events. PostgreSQL passes the notice on only if the transaction commits. */
export async function announceWrite(tx: EntityManager, events: readonly ShedEvent[]): Promise<void> {
  const notice = noticeOf(events);
  await tx.query(`SELECT pg_notify('${CHANNEL}', $1)`, [Buffer.byteLength(notice) > MAX_NOTICE_BYTES ? '' : notice]);
}

/** A notice has lines such as `revision.yank lab/sort`. An empty one says that anything may have changed. */
function noticeOf(events: readonly ShedEvent[]): string {
  const lines = events.map(({ action, subject: { owner, name } }) =>
    owner && name ? `${action} ${owner}/${name}` : action,
  );
  return [...new Set(lines)].join('\n');
}

/**
 * The watcher hears those notices. A connection can die silently, so silence is never taken to mean "no change".
 * PostgreSQL delivers notices before the answer to a later query, so an answered heartbeat proves that none is missing.
 *
 * It looks for dependents after the commit. The write's own transaction would miss a suite that is published beside it.
 */
export class WriteWatcher implements OnModuleDestroy {
  private client?: pg.Client;
  /** The connection's queries take turns, and this settles with the last of them. */
  private line: Promise<unknown> = Promise.resolve();
  /** The dependents of these keys are still to be dropped. */
  private readonly unfollowed = new Set<string>();
  private confirmedAt = -Infinity;
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    private readonly url: string,
    private readonly cache: Cache,
    private readonly keys?: WriteKeys,
  ) {}

  /** Reports whether the cache has dropped all that was touched by writes that are older than a second. */
  get isCurrent(): boolean {
    return performance.now() - this.confirmedAt < TRUST_MS;
  }

  /** Drops what a write of this instance has touched. It does not wait for the notice, which may be late or lost. */
  async hearOwn(events: readonly ShedEvent[]): Promise<void> {
    const late = sleep(WRITER_WAIT_MS, 'late', { ref: false });
    if ((await Promise.race([this.hear(noticeOf(events)), late])) === 'late') this.cache.clear();
  }

  /** Makes one heartbeat. By its end, the cache has dropped all that was touched by the writes before it. */
  async catchUp(): Promise<void> {
    const client = this.client ?? (await this.connect());
    const askedAt = performance.now();
    await this.inTurn(() => client.query('SELECT'));
    // The notices that came before that answer count only once their dependents are dropped.
    await this.line;
    this.confirmedAt = askedAt;
  }

  /** Starts the heartbeats, and resolves after the first. */
  async watch(): Promise<void> {
    try {
      await this.catchUp();
    } catch (error) {
      if (!this.stopped && this.confirmedAt > -Infinity) {
        Logger.warn(`The cache is off until the database answers again: ${messageOf(error)}`);
      }
      await this.disconnect();
    }
    if (!this.stopped) this.timer = setTimeout(() => void this.watch(), HEARTBEAT_MS).unref();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.disconnect();
  }

  private async hear(notice = ''): Promise<void> {
    const touched = notice.split('\n').flatMap((line) => {
      const [, action = '', installable] = /^(\S+)(?: (.+))?$/.exec(line) ?? [];
      return this.keys?.touchedBy(action, installable);
    });
    if (!this.isCurrent || !touched.every((key) => key !== undefined)) {
      this.cache.clear();
      return;
    }
    this.cache.drop(touched);
    for (const key of touched) this.unfollowed.add(key);
    if (touched.length > 0) await this.inTurn(() => this.dropDependents());
  }

  /** One query serves all the writes that were heard while it waited for its turn. */
  private async dropDependents(): Promise<void> {
    const touched = [...this.unfollowed];
    if (touched.length === 0) return;
    this.unfollowed.clear();
    const dependents = this.client && (await this.keys?.dependentsOf(this.client, touched).catch(() => undefined));
    if (!dependents) this.cache.clear();
    else if (dependents.length > 0) this.cache.drop(dependents);
  }

  private inTurn(work: () => Promise<unknown>): Promise<unknown> {
    const done = this.line.then(work);
    this.line = done.catch(() => undefined);
    return done;
  }

  private async connect(): Promise<pg.Client> {
    const timeouts = { connectionTimeoutMillis: SILENCE_MS, query_timeout: SILENCE_MS };
    const client = (this.client = new pg.Client({
      connectionString: this.url,
      application_name: CHANNEL,
      ...timeouts,
    }));
    client.on('notification', ({ payload }) => void this.hear(payload)).on('error', () => undefined);
    await client.connect();
    await firstQuery(client, `${PLANNER_SETTINGS}; LISTEN ${CHANNEL}`);
    // Anything may have happened while nobody listened.
    this.cache.clear();
    return client;
  }

  private async disconnect(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.confirmedAt = -Infinity;
    await client?.end();
  }
}
