import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import {
  anyInstallableNameProblem,
  anyOwnerNameProblem,
  formatName,
  type InstallableName,
} from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import { throwUnlessWithheld } from '../../formats/toolshed/repositories.js';
import { lookUpInstallable } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { Changeset } from '../../registry/revisions/changesets/changeset.entities.js';
import { adoptRevision, type Pending } from './adopt-revision.js';
import { Follower } from './follow-state.js';
import { ImportNote } from './import-note.entity.js';
import type { FindPinned } from './import-pins.js';
import { pullHistory } from './pull-history.js';
import type { RemoteName, RemoteRepository, ShedReader } from './readers/shed-reader.js';
import { checkRemoteLog } from './remote-log.js';
import { checkOwner, noteOf, storeHistory } from './store-history.js';
import { OPERATOR, type Workshop } from './workshop.js';

export interface Outcome extends InstallableName {
  /** A repository is `skipped` if it was handed over, or if the remote does not have it. */
  status: 'imported' | 'updated' | 'unchanged' | 'skipped' | 'failed';
  /** Both counts are of what this run added. */
  changesets: number;
  revisions: number;
  warnings: Warning[];
  error?: unknown;
}

/**
 * A repository is imported in steps: its history, then its revisions from the oldest on, then its state. Each step
 * commits, and finds out from the database what is left to do, so an import may be killed at any point.
 */
export class RepositoryImport {
  readonly outcome: Outcome;
  installable?: Installable;
  /** The import is busy while its oldest pending revision is being made, which may wait for what it pins. */
  busy = false;
  /** The remote was last asked between these two moments. */
  asked = { from: 0, until: 0 };
  private repository?: RemoteRepository;
  private pending: Pending[] = [];

  constructor(
    private readonly workshop: Workshop,
    readonly name: RemoteName,
  ) {
    this.outcome = {
      owner: name.owner,
      name: name.name,
      status: 'unchanged',
      changesets: 0,
      revisions: 0,
      warnings: [],
    };
  }

  get failed(): boolean {
    return this.outcome.status === 'failed';
  }

  /** No revision follows a failure, because a pin to the revision that failed would be given the later one. */
  get hasNext(): boolean {
    return this.pending.length > 0 && !this.failed;
  }

  /** Fetches the history. A `required` repository is one that someone asked for, so its absence is a failure. */
  async fetch(shedReader: ShedReader, required: boolean): Promise<void> {
    const from = performance.now();
    await this.attemptInTurn(async () => {
      const { db, remote } = this.workshop;
      const existing = await lookUpInstallable(db.manager, this.name);
      if (existing) this.installable = requireFromRemote(existing, remote.url);
      const repository = existing?.readOnly === false ? undefined : await this.describe(shedReader);
      if (repository) await this.fetchHistory(repository, existing);
      else if (required && !existing)
        throw new ShedError('not-found', `${remote.url} has no ${formatName(this.name)}.`);
      else {
        this.outcome.status = 'skipped';
        if (existing?.readOnly) this.leaveOut('The source no longer has it. What was imported stays.');
      }
    });
    this.asked = { from, until: performance.now() };
  }

  async adoptNext(findPinned: FindPinned): Promise<void> {
    const next = this.pending.shift() as Pending;
    this.busy = true;
    await this.attempt(async () => {
      const warnings = await adoptRevision(this.workshop, this.installable as Installable, next, findPinned);
      if (!warnings) return;
      const worthTelling = warnings.filter(({ code }) => code !== 'not-latest' || this.pending.length === 0);
      this.outcome.warnings.push(
        ...worthTelling.map((each) => ({ ...each, message: `${each.message} (${next.changeset})` })),
      );
      this.outcome.revisions++;
      this.noteChange();
    });
    this.busy = false;
  }

  /**
   * Follows the remote's state, even after a failure, so that a withdrawal never waits. Returns whether that state
   * names something that is not on this shed.
   */
  async followState(): Promise<boolean> {
    const { repository, outcome } = this;
    const follower = new Follower(this.workshop);
    if (this.installable) {
      await this.attemptInTurn(async () => {
        if (repository) await follower.follow(repository);
        if (this.failed) return;
        await this.workshop.db.manager.update(ImportNote, { ...this.key, partial: true }, { partial: false });
        // This shed's own users are told of what the remote has lost, unless it is here.
        if (repository?.losses?.length) await this.workshop.recovery.declareLost(OPERATOR, repository.losses);
      });
    }
    if (follower.changed) this.noteChange();
    const told = new Set(outcome.warnings.map(({ message }) => message));
    outcome.warnings.push(...follower.warnings.filter(({ message }) => !told.has(message)));
    return follower.hasLooseEnds;
  }

  private get key(): InstallableName {
    return { owner: this.name.owner, name: this.name.name };
  }

  /** The spelling that has worked before wins over an asker's. */
  private async describe(shedReader: ShedReader): Promise<RemoteRepository | undefined> {
    const db = this.workshop.db.manager;
    const note = this.installable && (await db.findOneBy(ImportNote, this.key));
    const spelled = note ? { owner: note.spelledOwner, name: note.spelledName } : this.name.spelled;
    const repository = await shedReader.describe({ ...this.key, spelled });
    if (repository && this.installable && !note) await db.insert(ImportNote, noteOf(repository));
    return repository;
  }

  private async fetchHistory(repository: RemoteRepository, existing: Installable | null): Promise<void> {
    const { workshop } = this;
    this.repository = repository;
    if (!existing) {
      requireUsableName(repository);
      await checkOwner(workshop.db.manager, workshop, repository.owner);
    }
    await checkRemoteLog(workshop, repository, existing);
    await workshop.scratch.use(async (folder) => {
      const history = await pullHistory(workshop, repository.clonePath, existing?.id ?? 0, folder).catch(
        (error: unknown) => {
          throwUnlessWithheld(error, repository.deprecation !== null);
          return undefined;
        },
      );
      if (existing && !history) return;
      if (!existing) repository.metadata.tags ??= await repository.likelyTags?.();
      this.installable = await storeHistory(workshop, repository, existing, history);
      this.outcome.changesets += history?.changesets.length ?? 0;
      if (existing) this.noteChange();
      else this.outcome.status = 'imported';
    });
    await this.findPending(repository);
  }

  private async findPending({ revisions, deprecation }: RemoteRepository): Promise<void> {
    const changesets = await this.workshop.db.manager.find(Changeset, {
      select: { installableId: true, number: true, node: true, revisionId: true },
      where: { installableId: (this.installable as Installable).id },
      order: { number: 'ASC' },
    });
    // Changesets before the last revision get none, because pins to them have been giving a later one and still must.
    const open = changesets.slice(changesets.findLastIndex(({ revisionId }) => revisionId !== null) + 1);
    this.pending = open.flatMap(({ number, node }) => {
      const revision = revisions.find(({ changeset }) => node.startsWith(changeset));
      return revision ? { ...revision, number } : [];
    });
    const absent = revisions.filter(({ changeset }) => !changesets.some(({ node }) => node.startsWith(changeset)));
    if (absent.length === 0) return;
    const why = deprecation ? ' of this deprecated repository' : '';
    this.leaveOut(
      `The source does not give out the changeset ${absent.map(({ changeset }) => changeset).join(', ')}${why}.`,
    );
  }

  private leaveOut(message: string): void {
    const { warnings } = this.outcome;
    if (!warnings.some((told) => told.message === message)) warnings.push({ code: 'not-imported', message });
  }

  private noteChange(): void {
    if (this.outcome.status === 'unchanged') this.outcome.status = 'updated';
  }

  private attemptInTurn(step: () => Promise<unknown>): Promise<void> {
    return this.attempt(() => this.workshop.turns.take(this.key, step));
  }

  private async attempt(step: () => Promise<unknown>): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (!this.failed) Object.assign(this.outcome, { status: 'failed', error });
    }
  }
}

function requireFromRemote(existing: Installable, url: string): Installable {
  const { importedFrom } = existing;
  if (importedFrom !== null && sameShed(importedFrom, url)) return existing;
  const origin =
    importedFrom === null ? 'was created here' : `came from ${importedFrom}. If that has moved, say --moved-from`;
  throw new ShedError('import-conflict', `${formatName(existing)} exists, and ${origin}.`);
}

function requireUsableName({ owner, name }: InstallableName): void {
  const [ofOwner, ofName] = [anyOwnerNameProblem(owner), anyInstallableNameProblem(name)];
  if (ofOwner) throw new ShedError('import-conflict', `The owner ${ofOwner}.`);
  if (ofName) throw new ShedError('import-conflict', `The name ${ofName}.`);
}
