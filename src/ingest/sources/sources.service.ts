import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Any, type EntityManager } from 'typeorm';
import {
  listManaged,
  managed,
  refuseTooMany,
  requireManager,
  type ScopeQuery,
  subjectOf,
} from '../../feeds/automation/automation-scope.js';
import { endWithInstallable } from '../../feeds/automation/end-with-installable.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { differingFields, withChange } from '../../formats/fields.js';
import { Settings } from '../../platform/config/settings.js';
import { parseId } from '../../platform/database/columns.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { Job } from '../../platform/jobs/job.entity.js';
import { actingOwner, type Caller, userNamed } from '../../registry/access/caller.js';
import { authorize, isSiteAdmin, requireCreator } from '../../registry/access/policy.js';
import { changedAddress, checkSource, optionsFor, readAddress } from './check-source.js';
import { detailRun, lockSource, queueRun } from './runs.js';
import { Source, SourceRun, VISIT_JOB } from './source.entities.js';
import {
  PushReceived,
  SourceCreated,
  SourceDeleted,
  SourceSecretRenewed,
  SourceUpdated,
  VisitRequested,
} from './sources.events.js';
import {
  type NewSource,
  type RunDetail,
  RunView,
  type SourceChange,
  type SourceView,
  type SourceWithSecret,
  type VisitRequest,
} from './sources.schemas.js';
import { ToolinfoVisitor } from './toolinfo/toolinfo-visitor.js';

@Injectable()
export class SourcesService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly toolinfo: ToolinfoVisitor,
  ) {
    endWithInstallable(db.events, Source);
  }

  async list(caller: Caller, query: ScopeQuery): Promise<Slice<SourceView>> {
    const db = this.db.manager;
    const [sources, total] = await listManaged(db, caller, Source, query);
    return new Slice(await this.views(db, sources), total, query);
  }

  async show(caller: Caller, id: string): Promise<SourceView> {
    return this.view(this.db.manager, await this.find(caller, id));
  }

  /** Registers a source, and queues its first visit at once. */
  create(caller: Caller, fields: NewSource): Promise<SourceWithSecret> {
    const { url: address, kind: given, owner = actingOwner(caller), name = null, ...settings } = fields;
    const { kind, url } = readAddress(address, given);
    // Nothing is published for good on a guess.
    const { everyMinutes, paused = url !== address, ...options } = settings;
    return this.db.write(caller, async (tx) => {
      const source = tx.create(Source, {
        kind,
        owner,
        name,
        url,
        everyMinutes,
        paused,
        options: withChange({}, options),
        secret: newSecret(),
      });
      await this.setUp(tx, caller, source);
      await queueRun(tx, source, 'request');
      SourceCreated.emit(tx, caller, subjectOf(source), { source: source.id, kind, url });
      return { ...(await this.view(tx, source)), secret: source.secret };
    });
  }

  update(caller: Caller, id: string, change: SourceChange): Promise<SourceView> {
    const { url, kind, everyMinutes, paused, ...options } = change;
    return this.onSource(caller, id, async (tx, source) => {
      const before = structuredClone(source);
      const address = changedAddress(source, { url, kind });
      if (source.kind === 'toolinfo' && address.kind !== 'toolinfo')
        await this.toolinfo.abandonEntries(tx, caller, source);
      else if (url && source.kind === 'toolinfo') await this.toolinfo.moveEntries(tx, source, address.url);
      source.paused = paused ?? (source.paused || address.url !== (url ?? source.url));
      Object.assign(source, address);
      source.everyMinutes = everyMinutes === undefined ? source.everyMinutes : everyMinutes;
      source.options = withChange(optionsFor(source.kind, source.options), options);
      await this.setUp(tx, caller, source);
      const { isNew } = await queueRun(tx, source, 'request');
      if (differingFields(before, source).length > 0) {
        SourceUpdated.emit(tx, caller, subjectOf(source), { source: source.id, kind: source.kind, url: source.url });
      } else if (isNew) VisitRequested.emit(tx, caller, subjectOf(source), { source: source.id });
      return this.view(tx, source);
    });
  }

  /** Removes a source. Its revisions stay, but its toolinfo entries are deprecated, since nothing keeps them true. */
  remove(caller: Caller, id: string): Promise<void> {
    return this.onSource(caller, id, async (tx, source) => {
      if (source.kind === 'toolinfo') await this.toolinfo.abandonEntries(tx, caller, source);
      await tx.delete(Source, source.id);
      SourceDeleted.emit(tx, caller, subjectOf(source), { source: source.id, url: source.url });
    });
  }

  renewSecret(caller: Caller, id: string): Promise<SourceWithSecret> {
    return this.onSource(caller, id, async (tx, source) => {
      const secret = newSecret();
      await tx.update(Source, source.id, { secret });
      SourceSecretRenewed.emit(tx, caller, subjectOf(source), { source: source.id });
      return { ...(await this.view(tx, source)), secret };
    });
  }

  requestVisit(caller: Caller, id: string, request: VisitRequest): Promise<RunDetail> {
    return this.onSource(caller, id, async (tx, source) => {
      const { run, isNew } = await queueRun(tx, source, 'request', request);
      if (isNew) VisitRequested.emit(tx, caller, subjectOf(source), { source: source.id });
      return detailRun(run);
    });
  }

  /** Queues a visit for a git host, whose signature stands in for a credential. */
  async push(id: string, isSigned: (secret: string) => Promise<boolean>): Promise<RunView> {
    const absent = new ShedError('not-found', `There is no source ${id}.`);
    const source = await this.db.manager.findOneBy(Source, { id: parseId(id) });
    if (!source) throw absent;
    if (!(await isSigned(source.secret))) {
      throw new ShedError('invalid-credential', "The push is not signed with the source's secret.");
    }
    return this.db.write(null, async (tx) => {
      const locked = await lockSource(tx, source.id);
      if (!locked) throw absent;
      const { run, isNew } = await queueRun(tx, locked, 'push');
      if (isNew) PushReceived.emit(tx, userNamed(source.userName), subjectOf(source), { source: source.id });
      return RunView.parse(detailRun(run));
    });
  }

  async runs(caller: Caller, id: string, page: PageQuery): Promise<Slice<RunView>> {
    const where = { sourceId: (await this.find(caller, id)).id };
    const runs = await this.db.manager.find(SourceRun, { where, order: { id: 'DESC' } });
    return Slice.of(
      runs.map((run) => RunView.parse(detailRun(run))),
      page,
    );
  }

  async run(caller: Caller, id: string, runId: string): Promise<RunDetail> {
    const run = await this.db.manager.findOneBy(SourceRun, {
      sourceId: (await this.find(caller, id)).id,
      id: parseId(runId),
    });
    if (!run) throw new ShedError('not-found', `The source ${id} has no run ${runId}.`);
    return detailRun(run);
  }

  /** Checks and saves a source. It now acts as the caller, so nobody can point another's roles at their own files. */
  private async setUp(tx: EntityManager, caller: Caller, source: Source): Promise<void> {
    const { owner, name, url, options } = source;
    await checkSource(source);
    const { installable } = await requireManager(tx, caller, source);
    if (installable) authorize(caller, 'installable.publish', { installable });
    else requireCreator(caller, { owner, name: name ?? '*' });

    await takeTurn(tx, `sources of ${owner}`);
    const others = (await tx.findBy(Source, { owner })).filter(({ id }) => id !== source.id);
    refuseTooMany(others.length, 'sources');
    const twin = others.find(
      (other) => other.url === url && other.name === name && other.options.subdirectory === options.subdirectory,
    );
    if (twin) throw ShedError.at('url', 'source-exists', `${owner} has it as the source ${twin.id}.`);

    await tx.save(Object.assign(source, { userName: caller.name, asAdmin: isSiteAdmin(caller) }), {
      transaction: false,
    });
  }

  private async find(caller: Caller, id: string): Promise<Source> {
    const db = this.db.manager;
    return managed(db, caller, await db.findOneBy(Source, { id: parseId(id) }), `source ${id}`);
  }

  private onSource<Result>(
    caller: Caller,
    id: string,
    work: (tx: EntityManager, source: Source) => Promise<Result>,
  ): Promise<Result> {
    return this.db.write(caller, async (tx) =>
      work(tx, await managed(tx, caller, await lockSource(tx, parseId(id)), `source ${id}`)),
    );
  }

  private async view(db: EntityManager, source: Source): Promise<SourceView> {
    return (await this.views(db, [source]))[0] as SourceView;
  }

  private async views(db: EntityManager, sources: readonly Source[]): Promise<SourceView[]> {
    const ids = sources.map(({ id }) => id);
    const jobs = await db.findBy(Job, { kind: VISIT_JOB, subject: Any(ids) });
    const runs = await db
      .createQueryBuilder(SourceRun, 'run')
      .where('run.id IN (SELECT max(id) FROM source_runs WHERE source_id = ANY(:ids) GROUP BY source_id)', { ids })
      .getMany();
    return sources.map(({ id, kind, owner, name, url, options, everyMinutes, paused, userName, createdAt }) => {
      const last = runs.find(({ sourceId }) => sourceId === id);
      return {
        ...{ id, kind, owner, name, url, ...options, everyMinutes, paused, user: userName },
        pushUrl: `${this.settings.url}/api/v1/sources/${id}/push`,
        createdAt: createdAt.toISOString(),
        nextVisitAt: jobs.find(({ subject }) => subject === id)?.dueAt.toISOString() ?? null,
        lastVisit: last ? RunView.parse(detailRun(last)) : null,
      };
    });
  }
}

function newSecret(): string {
  return randomBytes(24).toString('hex');
}
