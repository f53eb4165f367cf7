import pLimit, { type LimitFunction } from 'p-limit';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import { storageFailureOf } from '../../platform/storage-failure.js';
import { notGivenOut } from './dropped-pins.js';
import type { FindPinned } from './import-pins.js';
import { revisionsAt } from './imported-revisions.js';
import type { RemoteName, ShedReader, TryList } from './readers/shed-reader.js';
import { type Outcome, RepositoryImport } from './repository-import.js';
import type { Workshop } from './workshop.js';

export interface Selection {
  /** A selection without names and without owners takes everything. */
  names: readonly RemoteName[];
  owners: readonly string[];
}

export interface Reporter {
  /** `turnOf` is the repository that has its turn from now on. */
  progress(text: string, turnOf?: InstallableName): void;
  finished(outcome: Outcome): void;
  /** Hears of a list that could not be read, after which the run goes on. Without this, such a list ends the run. */
  listFailed?(subject: string, error: unknown): void;
}

const MAX_OUTAGES_IN_A_ROW = 10;

/**
 * Histories are fetched several at a time. Revisions are made one at a time, each after what it pins, which may be in a
 * repository that nobody asked for or that is halfway through its own turn.
 */
export class Importer {
  private readonly queue: RepositoryImport[] = [];
  private readonly byName = new Map<string, RepositoryImport>();
  private readonly fetches = new Map<RepositoryImport, Promise<void>>();
  private readonly limit: LimitFunction;
  private outages = 0;
  private required = new Set<RepositoryImport>();

  constructor(
    private readonly workshop: Workshop,
    private readonly shedReader: ShedReader,
    private readonly concurrency: number,
  ) {
    this.limit = pLimit(concurrency);
  }

  async run(selection: Selection, reporter: Reporter): Promise<Outcome[]> {
    this.required = new Set((await this.select(selection, reporter)).map((name) => this.enqueue(name)));
    const withLooseEnds: RepositoryImport[] = [];
    try {
      for (const [index, each] of this.queue.entries()) {
        reporter.progress(`Importing [${index + 1}/${this.queue.length}] ${formatName(each.name)}`, each.name);
        for (const ahead of this.queue.slice(index, index + this.concurrency)) void this.fetched(ahead);
        await this.fetched(each);
        while (each.hasNext) await each.adoptNext(this.pinFinderFor(each));
        const hasLooseEnds = await each.followState();
        this.stopIfHopeless(each.outcome);
        if (hasLooseEnds) withLooseEnds.push(each);
        else reporter.finished(each.outcome);
      }
    } finally {
      await Promise.all(this.fetches.values());
    }
    for (const each of withLooseEnds) {
      await each.followState();
      reporter.finished(each.outcome);
    }
    return this.queue.map(({ outcome }) => outcome);
  }

  private pinFinderFor(pinning: RepositoryImport): FindPinned {
    return async (name, changeset) => {
      const pinned = this.enqueue(name);
      const label = formatName(pinned.name);
      await this.fetched(pinned);
      for (;;) {
        const { installable } = pinned;
        const [found] = installable ? await revisionsAt(this.workshop.db.manager, installable, [changeset]) : [];
        if (found) return found.revision;
        if (installable?.readOnly === false) {
          const detail = `It pins ${changeset} of ${label}, which was handed over here and lacks that revision.`;
          throw new ShedError('dependency-failed', detail, [], 'Publish one of your own that pins what is here.');
        }
        if (pinned.failed) throw new ShedError('dependency-failed', `It pins ${label}, which failed.`);
        if (pinned.busy) return `The pin to ${label} is left out, because it leads in a circle.`;
        if (pinned.hasNext) await pinned.adoptNext(this.pinFinderFor(pinned));
        // The changeset may have been uploaded during this run, after its repository was fetched.
        else if (pinned.asked.from < pinning.asked.until) await pinned.fetch(this.shedReader, false);
        else return notGivenOut(pinned.name, changeset);
      }
    };
  }

  private async select({ names, owners }: Selection, reporter: Reporter): Promise<RemoteName[]> {
    const { db, remote } = this.workshop;
    const failures: [subject: string, error: unknown][] = [];
    const tryList: TryList = async (subject = 'all repositories', read) => {
      reporter.progress(`Listing ${subject}`);
      try {
        const list = await read();
        this.outages = 0;
        return list;
      } catch (error) {
        if (!(error instanceof FetchError)) throw error;
        failures.push([subject, error]);
        this.stopIfHopeless({ error });
        return undefined;
      }
    };
    const listed: InstallableName[] = [];
    for (const owner of names.length + owners.length > 0 ? owners : [undefined]) {
      // The Tool Shed stops listing a repository when it is deprecated, which a mirror must hear of.
      const earlier = await db.manager.query<(InstallableName & { url: string })[]>(
        "SELECT owner, name, imported_from AS url FROM installables WHERE read_only AND type <> 'external' AND owner = coalesce($1, owner)",
        [owner],
      );
      const found = await this.shedReader.list(owner, tryList);
      for (const name of earlier) if (sameShed(name.url, remote.url)) found.push(name);
      if (owner && found.length === 0 && !failures.some(([subject]) => subject === owner)) {
        failures.push([owner, new ShedError('not-found', `${remote.url} has nothing of ${owner}.`)]);
      }
      for (const name of found) listed.push(name);
    }
    for (const [subject, error] of failures) {
      if (!reporter.listFailed || names.length + listed.length === 0) throw error;
      reporter.listFailed(subject, error);
    }
    return [...names, ...listed.sort((left, right) => formatName(left).localeCompare(formatName(right), 'en'))];
  }

  private enqueue({ owner, name, spelled }: RemoteName): RepositoryImport {
    const key = formatName({ owner, name });
    let each = this.byName.get(key);
    if (!each) {
      this.byName.set(key, (each = new RepositoryImport(this.workshop, { owner, name, spelled })));
      this.queue.push(each);
    }
    return each;
  }

  /** Starts the fetch unless it has started. The promise never rejects, because a failure goes into the outcome. */
  private fetched(each: RepositoryImport): Promise<void> {
    const fetch = this.fetches.get(each) ?? this.limit(() => each.fetch(this.shedReader, this.required.has(each)));
    this.fetches.set(each, fetch);
    return fetch;
  }

  /** Ends the run if the disk is full or the database, the bucket or the remote is gone, because the rest would fail too. */
  private stopIfHopeless({ error }: Pick<Outcome, 'error'>): void {
    if (
      error instanceof Error &&
      (error instanceof ShedError ? error.code === 'unavailable' : storageFailureOf(error))
    ) {
      throw error;
    }
    this.outages = error instanceof FetchError && error.isOutage ? this.outages + 1 : 0;
    if (this.outages < MAX_OUTAGES_IN_A_ROW) return;
    throw new ShedError(
      'fetch-failed',
      `${this.workshop.remote.url} has stopped answering. The next run goes on from here.`,
    );
  }
}
