import { setImmediate } from 'node:timers/promises';
import type { EntityManager } from 'typeorm';
import { type Finding, ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { ShapedFile, sourceOf } from '../../formats/shaped-file.js';
import { clipped } from '../../formats/text.js';
import { ContentError } from '../../formats/xml/content-error.js';
import type { Settings } from '../../platform/config/settings.js';
import type { Database } from '../../platform/database/database.js';
import { type Fetcher, fetcherFor } from '../../platform/outbound/fetcher.js';
import type { Caller } from '../../registry/access/caller.js';
import { Forecast } from './git/forecast.js';
import { type Source, SourceMemo, SourceRun } from './source.entities.js';
import type { LogEntry } from './sources.schemas.js';

const MAX_ENTRIES = 10_000;
const MAX_REMARKS = 1000;
const MAX_FAULTS_EACH = 10;
/** YAML is parsed in the server's own process, and far more slowly than JSON. */
const MAX_YAML_BYTES = 512 * 1024;
const FILE_SECONDS = 60;
const SAVE_MS = 1000;

/** A visitor knows how to visit one kind of source. */
export interface Visitor {
  visit(visit: Visit): Promise<void>;
}

/** A visit gives its visitor the run's log, the source's memos and a way to fetch. */
export class Visit {
  readonly fetcher: Fetcher;
  /** After meeting an installable under review, a visit writes no memos, because those revisions may be discarded. */
  isProvisional = false;
  readonly forecast = new Forecast();
  /** The plan names each package that a dry run has judged, with its commit. */
  private readonly plan = new Set<string>();
  private savedAt = 0;

  constructor(
    private readonly db: Database,
    readonly settings: Settings,
    readonly source: Source,
    readonly run: SourceRun,
    readonly caller: Caller,
    readonly signal: AbortSignal,
    /** A visit that follows a confirmed dry run publishes only what that one has judged. */
    private readonly confirmed?: Visit,
  ) {
    this.fetcher = fetcherFor(settings).apart();
  }

  /** Returns a digest of the source and of all that this dry run has found. */
  get preview(): string {
    const { kind, url, options } = this.source;
    return sha256Of(JSON.stringify([kind, url, options, this.run.log, [...this.plan]]));
  }

  /** Runs a write as the source's user. In a dry run, it is undone. */
  write<Result>(work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    return this.db.writeOrRehearse(this.caller, this.run.dryRun, work);
  }

  /** Notes what is about to be published, and refuses it if it was pushed after the dry run that was confirmed. */
  announce(what: unknown[]): void {
    const key = JSON.stringify(what);
    if (this.confirmed && !this.confirmed.plan.has(key)) {
      throw new ShedError(
        'preview-changed',
        'It is not in the dry run that was confirmed, so it waits for the next visit.',
      );
    }
    this.plan.add(key);
  }

  tell(outcome: LogEntry['outcome'], subject: string, finding: Partial<LogEntry> = {}): void {
    // A flood of warnings must leave room for what went wrong.
    if (this.run.log.length >= (outcome === 'warning' ? MAX_REMARKS : MAX_ENTRIES)) return;
    this.run.log.push(entryOf(outcome, subject, finding));
  }

  /** Logs bad input, or another server's failure, as a refusal. Any other error is thrown on, and ends the visit. */
  refuse(subject: string, error: unknown): void {
    this.signal.throwIfAborted();
    const faults = faultsOf(error);
    if (!faults) throw error;
    for (const fault of faults) this.tell('refused', subject, fault);
  }

  /** Lets the server answer requests. Call it between the parts of a file. */
  async giveWay(): Promise<void> {
    await setImmediate();
    this.signal.throwIfAborted();
  }

  /** Runs one part of a visit and returns whether it went through. A refusal does not stop the other parts. */
  async attempt(subject: string, work: () => Promise<unknown>): Promise<boolean> {
    this.signal.throwIfAborted();
    try {
      await work();
      return true;
    } catch (error) {
      this.refuse(subject, error);
      return false;
    } finally {
      if (Date.now() - this.savedAt > SAVE_MS) await this.saveProgress();
    }
  }

  async fetchFile(url: string, format: 'json' | 'yaml'): Promise<ShapedFile> {
    const limits = {
      maxBytes: format === 'json' ? this.settings.limits.parsedFileBytes : MAX_YAML_BYTES,
      seconds: FILE_SECONDS,
    };
    const bytes = await this.fetcher.bytes(url, { ...limits, signal: this.signal });
    return ShapedFile[format](sourceOf(url, bytes));
  }

  async recall<Value extends object>(key: unknown[]): Promise<Value | undefined> {
    return (await this.db.manager.findOneBy(SourceMemo, this.memoKey(key)))?.value as Value | undefined;
  }

  async remember(key: unknown[], value: object): Promise<void> {
    if (this.isProvisional || this.run.dryRun) return;
    await this.db.manager.upsert(SourceMemo, { ...this.memoKey(key), value }, ['sourceId', 'key']);
  }

  private memoKey(key: unknown[]): Pick<SourceMemo, 'sourceId' | 'key'> {
    return { sourceId: this.source.id, key: memoKey(key) };
  }

  private async saveProgress(): Promise<void> {
    const { id, log, unchanged } = this.run;
    const { affected } = await this.db.manager.update(SourceRun, id, { log, unchanged });
    this.savedAt = Date.now();
    if (!affected) throw new Error('Its source has been removed.');
  }
}

export function memoKey(key: unknown[]): string {
  return sha256Of(JSON.stringify(key));
}

/** Makes a log entry. Its texts are clipped, because they may come from anyone's file. */
export function entryOf(
  outcome: LogEntry['outcome'],
  subject: string,
  { code, message = '', path, line, held }: Partial<LogEntry>,
): LogEntry {
  return {
    outcome,
    subject: clipped(subject, 400),
    code,
    message: clipped(message, 2000),
    path: path && clipped(path, 2000),
    line,
    held,
  };
}

/** Returns what the source's log may say of an error, or undefined for a failure of the shed's own. */
export function faultsOf(error: unknown): Finding<string>[] | undefined {
  if (error instanceof ContentError) return [{ code: error.code, message: error.message, ...error.place }];
  if (!(error instanceof ShedError) || error.code === 'unavailable') return undefined;
  return error.faults.length > 0
    ? error.faults.slice(0, MAX_FAULTS_EACH)
    : [{ code: error.code, message: error.message }];
}
