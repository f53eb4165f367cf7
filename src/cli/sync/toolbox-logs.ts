/** A toolbox has revisions of several sheds, and each is checked against the log of the shed that answers for it. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { sameShed } from '../../formats/shed-url.js';
import { orFailure } from '../failures.js';
import { covers, type LockedLog, type SeenLock, withLogs } from '../log/locked-logs.js';
import { type Served, ShedLog } from '../log/shed-log.js';
import type { Revision, ToolboxLock } from '../pins/toolbox-lock.js';
import { byHost, remembered } from './grouping.js';
import type { Sheds } from './sheds.js';
import type { Wish } from './wishes.js';

export class ToolboxLogs {
  private readonly opened = new Map<string, Promise<{ log: ShedLog; isMirror: boolean }>>();

  constructor(
    private readonly sheds: Sheds,
    readonly locks: SeenLock[],
  ) {}

  /** Opens the logs before anything is fetched, so that a changed log is reported as that, and not by its effects. */
  async open(wishes: readonly Wish[]): Promise<void> {
    if (this.sheds.surroundings.options.offline) return;
    for (const [host, asked] of byHost(wishes)) {
      // The steps that follow report a shed that does not answer, together with the other failures.
      const opened = await orFailure(this.logOf(host));
      if ('failure' in opened && opened.failure.code.startsWith('log-')) await this.logOf(host);
      if ('log' in opened) await opened.log.tellOfLosses([...asked, ...this.lockedPins()]);
    }
  }

  /**
   * Throws unless the logs have the lock's revisions. Returns the lock with the views that it is to carry. `asGiven`
   * leaves a lock without a view as it is, for as long as its revisions stay.
   */
  async prove(lock: ToolboxLock, { asGiven = false } = {}): Promise<ToolboxLock> {
    const { offline, logKey: keys = [] } = this.sheds.surroundings.options;
    const logs: LockedLog[] = [];
    for (const [host, revisions] of byHost(lock.revisions)) {
      const own = this.locksWithLogOf(host);
      const opened = offline ? undefined : await this.logOf(host);
      if (opened) await this.proveAt(host, revisions);
      if (opened?.log.log && asGiven && own.length === 0 && this.locks.some((each) => covers(each, revisions)))
        continue;
      // A mirror's own log stays out of the lock, which names the shed that the revisions are from.
      const carried =
        opened && !opened.isMirror
          ? opened.log.logsFor(revisions, own)
          : ((own.find((each) => covers(each, revisions)) ?? own[0])?.logs ?? []);
      if (offline && keys.length > 0 && !carried.some(({ key }) => keys.includes(key))) {
        throw new ShedError('log-untrusted', `No lock has a log of ${host} with the given key.`);
      }
      logs.push(...carried);
    }
    return withLogs(lock, logs);
  }

  async proveAt(host: string, revisions: readonly Revision[]): Promise<void> {
    const { log } = await this.logOf(host);
    if (!log.log) return;
    const supplier = await this.sheds.supplierOf(host);
    const servedAmong = (some: readonly Revision[]): Served[] =>
      some.flatMap((revision) => {
        const served = supplier.servedAs?.(revision);
        return served ? { ...served, content: revision.contentHash } : [];
      });
    await log.proveServed(servedAmong(revisions));
    await log.judgeAnswers(supplier.answers ?? []);
    const locked = revisions.filter(
      (revision) => !supplier.servedAs?.(revision) && revision.privateVersion === undefined,
    );
    const claims = locked.map(({ owner, name, changeset, contentHash }) => ({
      owner,
      name,
      changeset,
      content: contentHash,
    }));
    const isLogged = await log.proveLocked(claims);
    const absent = locked.filter((_, place) => !isLogged[place]);
    // The cache may give a locked revision that the shed has lost. One that the shed does serve must have an entry.
    await supplier.prepare(absent);
    await log.proveServed(servedAmong(absent));
  }

  private logOf(host: string): Promise<{ log: ShedLog; isMirror: boolean }> {
    return remembered(this.opened, host, async () => {
      const context = await this.sheds.logContextOf(host, this.locks);
      return { log: await ShedLog.open(context), isMirror: context.publicUrl === undefined };
    });
  }

  private locksWithLogOf(host: string): SeenLock[] {
    return this.locks.flatMap((lock) => {
      const logs = lock.logs?.filter(({ url }) => sameShed(url, host)) ?? [];
      return logs.length > 0 ? { ...lock, logs } : [];
    });
  }

  private lockedPins(): { owner: string; name: string; version?: string }[] {
    return this.locks.flatMap(({ revisions }) =>
      revisions.map(({ owner, name, version, changeset }) => ({ owner, name, version: version ?? changeset })),
    );
  }
}
