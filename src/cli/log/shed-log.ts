/** Every command that relies on a shed's log opens it here, and compares it with this machine's memory and with locks. */
import { ShedError, systemCodeOf, type Warning } from '../../formats/errors/shed-error.js';
import { shortId } from '../../formats/mercurial/nodes.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { CheckedLog, type Claim, labelOfClaim, type Sighting } from '../../formats/tlog/checked-log.js';
import { headOf } from '../../formats/tlog/checkpoint.js';
import { digestOfPins, isReuse, type PinEntry } from '../../formats/tlog/entries.js';
import { type Answered, passedOver } from './answers.js';
import { explaining } from './explain-fault.js';
import { KnownEntries } from './known-entries.js';
import { covers, isLogOf, type LockedLog } from './locked-logs.js';
import { type LogContext, rememberedIn, sightingsIn, urlsOf } from './log-context.js';
import { LogMemory } from './log-memory.js';

/** A served revision is one that the shed has described in this run. It has no changeset while it is private. */
export type Served = RevisionName & {
  sha256: string;
  changeset: string | null;
  members: RevisionName[];
  dependencies: RevisionName[];
  /** The content hash is given where the command has the files. */
  content?: string;
};

export class ShedLog {
  private known?: KnownEntries;
  private lost?: Promise<PinEntry[]>;
  private readonly told = new Set<string>();

  private constructor(
    private readonly context: LogContext,
    readonly memory: LogMemory,
    /** The log is undefined for a shed that has never shown one. */
    readonly log: CheckedLog | undefined,
    private readonly isFirstUse: boolean,
  ) {}

  static async open(context: LogContext): Promise<ShedLog> {
    const { remote, keys } = context;
    const memory = new LogMemory(remote.url);
    // The memory is read first, so that it cannot hold a later view than the one that the shed then shows.
    const { view, givenUp } = memory.state();
    const sightingsFor = (shown: string | undefined): Sighting[] => {
      // A key that the shed shows again counts again.
      const held = sightingsIn(context, shown).filter(
        ({ key, checkpoint }) => !givenUp.includes(key === shown ? checkpoint : key),
      );
      return [...rememberedIn(view), ...held];
    };
    const log = await explaining(context, () => CheckedLog.open(remote, sightingsFor, keys));
    const opened = new ShedLog(context, memory, log, !view);
    // Entries that were left without their view prove nothing.
    if (log && !view) opened.saving(() => memory.set('entries', []));
    opened.remember();
    return opened;
  }

  /** Throws unless each revision is in the log as the shed serves it. */
  async proveServed(revisions: readonly Served[]): Promise<void> {
    const { log, context } = this;
    if (!log) return;
    const claims = revisions.map(claimOf);
    const entries = await this.entriesOf(claims);
    const logged = revisions.filter((_, place) => entries[place]);
    // Nothing public pins anything private.
    const pinned = new Set(
      logged.flatMap(({ members, dependencies }) => [...members, ...dependencies].map(formatName)),
    );
    await this.explaining(() => {
      for (const [place, claim] of claims.entries()) {
        const label = labelOfClaim(claim);
        const mayBePrivate =
          !entries[place] && claim.changeset === undefined && context.isSignedIn && !pinned.has(label);
        if (mayBePrivate)
          this.warn('not-in-log', `${context.remote.url} says that ${label} is private, so its log does not cover it.`);
        else log.requireEntry(claim, entries[place]);
      }
    });
  }

  /**
   * In imported history a changeset may have no revision, and gives the next that has one. No log proves that it has
   * none, so that answer gets a warning. It is refused if the changeset does have an entry.
   */
  async judgeAnswers(answers: readonly Answered[]): Promise<void> {
    const { log, context } = this;
    const odd = answers.flatMap((answer) => {
      const [changeset, { owner, name }] = [passedOver(answer), answer.revision];
      return changeset === undefined ? [] : { ...answer, asked: { owner, name, changeset: shortId(changeset) } };
    });
    if (!log || odd.length === 0) return;
    const entries = await this.entriesOf(odd.map(({ asked }) => asked));
    await this.explaining(() => {
      for (const [place, { asked, wish, revision, warnings = [] }] of odd.entries()) {
        // A workflow's changeset gives way if it lacks the workflow's tool.
        if (entries[place] && wish.toolId === undefined)
          log.requireEntry(
            { ...asked, changeset: revision.changeset ?? 'none', version: entries[place].version },
            entries[place],
          );
        if (warnings.some(({ code }) => code === 'pin-lacks-tool' || code === 'pin-not-found')) continue;
        this.warn(
          'other-changeset',
          `For ${labelOfClaim(asked)}, ${context.remote.url} gives ${formatName(revision)} (${revision.changeset ?? ''}).`,
        );
      }
    });
  }

  /** Throws if the log has a locked revision with other hashes. Tells of each whether the log has it. */
  async proveLocked(claims: readonly Claim[]): Promise<boolean[]> {
    const { log } = this;
    if (!log) return [];
    const entries = await this.entriesOf(claims);
    await this.explaining(() => {
      for (const [place, claim] of claims.entries())
        if (entries[place]) log.requireEntry(claim, entries[place], 'the lock has');
    });
    return entries.map(Boolean);
  }

  /** Warns of each wanted revision that is known to be lost. A wanted version may be a changeset's id. */
  async tellOfLosses(wanted: readonly Partial<RevisionName>[]): Promise<void> {
    const lost = await this.losses();
    if (!this.log || lost.length === 0) return;
    const labels = new Set(wanted.map(({ owner = '', name = '', version }) => labelOfClaim({ owner, name, version })));
    const missed = lost
      .flatMap(({ owner, name, version, changeset }): Claim[] => [
        { owner, name, version },
        ...(changeset ? [{ owner, name, changeset: shortId(changeset) }] : []),
      ])
      .filter((each) => labels.has(labelOfClaim(each)));
    const entries = await this.entriesOf(missed);
    for (const label of new Set(missed.filter((_, place) => !entries[place]).map(labelOfClaim))) {
      this.warn('pin-lost', `${label} was lost when ${this.context.remote.url} was restored or started afresh.`);
    }
  }

  /**
   * Returns the logs for a lock of these revisions. A lock that has them all keeps its logs, so that it changes only
   * with its revisions, and comes from a mirror as it was made at the origin.
   */
  logsFor(revisions: readonly Claim[], locks = this.context.locks): LockedLog[] {
    const { log, context } = this;
    const { givenUp } = this.memory.state();
    const isOwn = (each: LockedLog): boolean => isLogOf(each, urlsOf(context), log?.view.key);
    const isSound = (each: LockedLog): boolean =>
      !isOwn(each) || (each.key === log?.view.key && !givenUp.includes(each.checkpoint));
    const usable = locks.map((lock) => (lock.isReplaced ? { ...lock, logs: lock.logs?.filter(isOwn) } : lock));
    const kept = usable.find((lock) => lock.logs?.length && lock.logs.every(isSound) && covers(lock, revisions));
    if (kept?.logs) return kept.logs;
    const others = usable.flatMap(({ logs = [] }) => logs.filter((each) => !isOwn(each)));
    return log ? [{ url: context.publicUrl ?? context.remote.url, ...log.view }, ...others] : others;
  }

  /** Adds proven entries to the memory. */
  keep(entries: readonly PinEntry[]): void {
    const unseen = entries.filter((entry) => this.knownEntries().add(entry));
    this.remember();
    this.saving(() => this.memory.add('entries', unseen));
  }

  explaining<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return explaining(this.context, work);
  }

  /** A memory that cannot be written must not stop an install, as in a container whose home is read-only. */
  saving(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof ShedError || systemCodeOf(error) === undefined) throw error;
      this.warn(
        'log-not-remembered',
        `The log cannot be remembered in ${this.memory.folder} (${systemCodeOf(error) ?? ''}).`,
      );
    }
  }

  /** An entry that was proven once is in every log that extends that view, so the shed is asked only for the others. */
  private async entriesOf(claims: readonly Claim[]): Promise<(PinEntry | undefined)[]> {
    if (claims.length === 0) return [];
    const known = this.knownEntries();
    const remembered = claims.map((claim) => known.entryFor(claim));
    const unknown = claims.filter((_, place) => !remembered[place]);
    const found = await this.explaining(() => (this.log as CheckedLog).entriesOf(unknown));
    this.keep(found.filter((entry) => entry !== undefined));
    const entries = claims.map((claim, place) => remembered[place] ?? known.entryFor(claim));
    const losses = await this.losses();
    const lost = new Set(losses.map(formatName));
    for (const entry of lost.size > 0 ? entries : []) {
      if (!entry || !lost.has(formatName(entry)) || !isReuse(entry, losses)) continue;
      this.warn(
        'pin-reused',
        `${formatName(entry)} had other content before ${this.context.remote.url} was restored or started afresh.`,
      );
    }
    return entries;
  }

  private knownEntries(): KnownEntries {
    return (this.known ??= new KnownEntries(this.isFirstUse ? [] : this.memory.read('entries')));
  }

  private losses(): Promise<PinEntry[]> {
    return (this.lost ??= this.explaining(async () => [
      ...((await this.log?.losses()) ?? []),
      ...this.memory.read('lost'),
    ]));
  }

  private remember(): void {
    const { log } = this;
    if (!log) return;
    const { view, size } = log;
    this.saving(() =>
      this.memory.change(({ view: earlier }) => {
        const isNewer = !earlier || (earlier.key === view.key && (headOf(earlier)?.size ?? 0) < size);
        return isNewer ? { view } : undefined;
      }),
    );
  }

  private warn(code: Warning['code'], message: string): void {
    if (!this.told.has(message)) this.context.output.warn([{ code, message }]);
    this.told.add(message);
  }
}

function claimOf({ owner, name, version, sha256, changeset, members, dependencies, content }: Served): Claim {
  const pins = digestOfPins([...members, ...dependencies]);
  return { owner, name, version, sha256, changeset: changeset ?? undefined, content, pins };
}
