import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { subjectOf } from '../../feeds/automation/automation-scope.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { differingFields } from '../../formats/fields.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { storageFailureOf } from '../../platform/storage-failure.js';
import { CredentialsService } from '../../registry/auth/credentials.service.js';
import { AppsVisitor } from './aiidalab/apps-visitor.js';
import { GitVisitor } from './git/git-visitor.js';
import { lockSource, nextRun, secondsBetweenRuns } from './runs.js';
import { Source, SourceRun, VISIT_JOB } from './source.entities.js';
import { SourceUpdated } from './sources.events.js';
import type { SourceKind } from './sources.schemas.js';
import { ToolinfoVisitor } from './toolinfo/toolinfo-visitor.js';
import { entryOf, faultsOf, Visit, type Visitor } from './visit.js';

const VISITS_AT_ONCE = 4;
/** An owner gets only some of the places, so that one owner's slow hosts cannot hold up everyone. */
const VISITS_OF_ONE_OWNER = 2;
const WAIT_SECONDS = 2;

type VisitListener = (tx: EntityManager, source: Source, run: SourceRun) => Promise<void>;

/** A job visits each source. Every step of a visit can be repeated, so one that was cut short starts again. */
@Injectable()
export class VisitsService implements OnModuleInit {
  private readonly visitors: Record<SourceKind, Visitor>;
  /** Each source that this instance is visiting maps to its owner. */
  private readonly busy = new Map<number, string>();
  private readonly listeners: VisitListener[] = [];

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly jobs: JobRunner,
    private readonly credentials: CredentialsService,
    git: GitVisitor,
    aiidalab: AppsVisitor,
    toolinfo: ToolinfoVisitor,
  ) {
    this.visitors = { git, aiidalab, toolinfo };
  }

  onModuleInit(): void {
    this.jobs.register(VISIT_JOB, { concurrency: VISITS_AT_ONCE, run: (id, signal) => this.takeTurn(id, signal) });
  }

  /** Adds a listener to the transaction that ends a run. A log emits no event, so this is the way to hear of one. */
  onFinished(listener: VisitListener): void {
    this.listeners.push(listener);
  }

  private async takeTurn(id: number, stopping: AbortSignal): Promise<number | null> {
    const source = await this.db.manager.findOneBy(Source, { id });
    if (!source) return null;
    if ([...this.busy.values()].filter((owner) => owner === source.owner).length >= VISITS_OF_ONE_OWNER)
      return WAIT_SECONDS;
    this.busy.set(id, source.owner);
    return this.runNext(id, stopping).finally(() => this.busy.delete(id));
  }

  private async runNext(sourceId: number, stopping: AbortSignal): Promise<number | null> {
    const started = await this.start(sourceId);
    if (!started) return null;
    const { source, run } = started;
    run.status = await this.visit(source, run, stopping);
    const { status, log, unchanged, preview } = run;
    await this.db.write(null, async (tx) => {
      const { affected } = await tx.update(SourceRun, run.id, {
        status,
        log,
        unchanged,
        preview,
        finishedAt: new Date(),
      });
      if (affected) for (const hear of this.listeners) await hear(tx, source, run);
    });
    if (await this.db.manager.existsBy(SourceRun, { sourceId, status: 'queued' })) return 0;
    return secondsBetweenRuns(source);
  }

  private start(sourceId: number): Promise<{ source: Source; run: SourceRun } | undefined> {
    return this.db.write(null, async (tx) => {
      const source = await lockSource(tx, sourceId);
      const run = source && (await nextRun(tx, source));
      if (!source || !run) return undefined;
      // The source may have been paused since the run was asked for.
      run.dryRun ||= source.paused;
      if (run.dryRun) Object.assign(run, { log: [], unchanged: 0 });
      else if (run.status === 'running') {
        // Warnings and refusals are dropped, because the restarted visit will log them again.
        const done = run.log.filter(({ outcome }) => outcome !== 'warning' && outcome !== 'refused');
        const message = 'The visit was cut short, and started again.';
        run.log = [...done, { outcome: 'warning', subject: source.url, code: 'interrupted', message }];
        run.unchanged = 0;
      }
      await tx.update(SourceRun, run.id, { status: 'running', log: run.log, dryRun: run.dryRun });
      return { source, run };
    });
  }

  private async visit(source: Source, run: SourceRun, stopping: AbortSignal): Promise<SourceRun['status']> {
    const minutes = this.settings.env.SHED_MAX_VISIT_MINUTES;
    const deadline = AbortSignal.timeout(minutes * 60_000);
    const removed = new AbortController();
    const watch = setInterval(() => void this.abortIfRemoved(source, removed), WAIT_SECONDS * 1000);
    try {
      const caller = await this.credentials.onBehalfOf(source.userName, source.asAdmin);
      const signal = AbortSignal.any([stopping, deadline, removed.signal]);
      const visitor = this.visitors[source.kind];
      const first = new Visit(this.db, this.settings, source, run, caller, signal);
      await visitor.visit(first);
      if (run.dryRun && (await this.confirm(first))) {
        await visitor.visit(new Visit(this.db, this.settings, source, run, caller, signal, first));
      }
      return run.log.some(({ outcome }) => outcome === 'refused') ? 'partial' : 'ok';
    } catch (error) {
      stopping.throwIfAborted();
      const late = new ShedError('source-too-large', `The visit takes more than SHED_MAX_VISIT_MINUTES, ${minutes}.`);
      const faults = faultsOf(deadline.aborted ? late : error);
      // Throwing has the job started again later, when the storage may be back.
      if (!faults && (error instanceof ShedError || storageFailureOf(error))) throw error;
      if (!faults && (await this.db.manager.existsBy(Source, { id: source.id }))) Logger.error(error);
      const own = { code: 'internal-error', message: 'The shed failed. Its log has the cause.' };
      run.log.push(...(faults ?? [own]).map((fault) => entryOf('refused', source.url, fault)));
      return 'failed';
    } finally {
      clearInterval(watch);
    }
  }

  /** Ends a dry run. If it found what was confirmed, the run becomes a real one and the source's pause ends. */
  private async confirm(dryRun: Visit): Promise<boolean> {
    const { source, run, caller, preview } = dryRun;
    const real = { dryRun: false, log: [], unchanged: 0 };
    const isConfirmed =
      run.confirms === preview &&
      (await this.db.write(caller, async (tx) => {
        const now = await lockSource(tx, source.id);
        if (!now || differingFields(now, source).length > 0) return false;
        await tx.update(SourceRun, run.id, real);
        await tx.update(Source, source.id, { paused: false });
        const { id, kind, url } = source;
        if (now.paused) SourceUpdated.emit(tx, caller, subjectOf(source), { source: id, kind, url });
        return true;
      }));
    if (isConfirmed) source.paused = false;
    Object.assign(run, isConfirmed ? real : { preview });
    if (!isConfirmed && run.confirms !== null) {
      const message = 'Nothing was published, because this differs from the dry run that was confirmed.';
      run.log.unshift(entryOf('warning', source.url, { code: 'preview-changed', message }));
    }
    return isConfirmed;
  }

  private async abortIfRemoved({ id }: Source, visit: AbortController): Promise<void> {
    if (!(await this.db.manager.existsBy(Source, { id }).catch(() => true))) visit.abort();
  }
}
