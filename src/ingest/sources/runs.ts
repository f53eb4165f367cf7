import { type EntityManager, In, IsNull, Not } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { scheduleJobs } from '../../platform/jobs/job.entity.js';
import { Source, SourceRun, VISIT_JOB } from './source.entities.js';
import type { LogEntry, RunDetail, RunView, VisitRequest } from './sources.schemas.js';

const KEPT_RUNS = 50;

export function lockSource(tx: EntityManager, id: number): Promise<Source | null> {
  return tx.findOne(Source, { where: { id }, lock: { mode: 'for_no_key_update' } });
}

/** Queues a run, unless a like one is waiting already. The transaction must hold the source's lock. */
export async function queueRun(
  tx: EntityManager,
  { id: sourceId, paused }: Source,
  trigger: RunView['trigger'],
  { dryRun: asked = false, preview }: Partial<VisitRequest> = {},
): Promise<{ run: SourceRun; isNew: boolean }> {
  const confirms = asked ? undefined : preview;
  if (confirms !== undefined) await requireLastPreview(tx, sourceId, confirms);
  const dryRun = asked || paused || confirms !== undefined;
  await scheduleJobs(tx, VISIT_JOB, [sourceId]);
  const waiting = await tx.findOneBy(SourceRun, { sourceId, status: 'queued', dryRun, confirms: confirms ?? IsNull() });
  return { run: waiting ?? (await addRun(tx, { sourceId, trigger, dryRun, confirms })), isNew: !waiting };
}

async function requireLastPreview(tx: EntityManager, sourceId: number, preview: string): Promise<void> {
  const where = { sourceId, dryRun: true, finishedAt: Not(IsNull()) };
  const last = await tx.findOne(SourceRun, { select: { id: true, preview: true }, where, order: { id: 'DESC' } });
  if (last?.preview !== preview) throw new ShedError('preview-changed', "The source's last dry run found otherwise.");
}

/**
 * Returns the run that was cut short, or else the one that was asked for, or else a new one if the source has a
 * schedule. The transaction must hold the source's lock.
 */
export async function nextRun(tx: EntityManager, source: Source): Promise<SourceRun | null> {
  const sourceId = source.id;
  const open = await tx.findOne(SourceRun, {
    where: { sourceId, status: In(['running', 'queued']) },
    order: { id: 'ASC' },
  });
  return open ?? (secondsBetweenRuns(source) === null ? null : addRun(tx, { sourceId, trigger: 'schedule' }));
}

/** Returns null for a source without a schedule. */
export function secondsBetweenRuns({ everyMinutes, paused }: Source): number | null {
  return everyMinutes === null || paused ? null : everyMinutes * 60;
}

async function addRun(
  tx: EntityManager,
  { sourceId, trigger, dryRun = false, confirms = null }: Pick<SourceRun, 'sourceId' | 'trigger'> & Partial<SourceRun>,
): Promise<SourceRun> {
  await tx.query(
    'DELETE FROM source_runs WHERE id IN (SELECT id FROM source_runs WHERE source_id = $1 ORDER BY id DESC OFFSET $2)',
    [sourceId, KEPT_RUNS - 1],
  );
  const nothingYet = { preview: null, finishedAt: null, unchanged: 0, log: [] };
  const run = tx.create(SourceRun, { sourceId, trigger, dryRun, confirms, status: 'queued', ...nothingYet });
  return tx.save(run, { transaction: false });
}

export function detailRun(run: SourceRun): RunDetail {
  const { id, trigger, status, dryRun, preview, createdAt, finishedAt, unchanged, log } = run;
  const count = (outcome: LogEntry['outcome']): number => log.filter((entry) => entry.outcome === outcome).length;
  const [warnings, refused] = [count('warning'), count('refused')];
  const changed = log.length - warnings - refused;
  const allRefused = status === 'partial' && changed + unchanged === 0;
  const times = { createdAt: createdAt.toISOString(), finishedAt: finishedAt?.toISOString() ?? null };
  return { id, trigger, status, allRefused, dryRun, preview, ...times, changed, unchanged, warnings, refused, log };
}
