import { type EntityManager, In } from 'typeorm';
import { scheduleJobs } from '../../platform/jobs/job.entity.js';
import { Source, SourceRun, VISIT_JOB } from './source.entities.js';
import type { LogEntry, RunDetail, RunView } from './sources.schemas.js';

const KEPT_RUNS = 50;

export function lockSource(tx: EntityManager, id: number): Promise<Source | null> {
  return tx.findOne(Source, { where: { id }, lock: { mode: 'for_no_key_update' } });
}

/** Queues a run, unless one is waiting already. The transaction must hold the source's lock. */
export async function queueRun(
  tx: EntityManager,
  sourceId: number,
  trigger: RunView['trigger'],
): Promise<{ run: SourceRun; isNew: boolean }> {
  await scheduleJobs(tx, VISIT_JOB, [sourceId]);
  const waiting = await tx.findOneBy(SourceRun, { sourceId, status: 'queued' });
  return { run: waiting ?? (await addRun(tx, sourceId, trigger)), isNew: !waiting };
}

/**
 * Returns the run that was cut short, or else the one that was asked for, or else a new one if the source has a
 * schedule. The transaction must hold the source's lock.
 */
export async function nextRun(tx: EntityManager, { id: sourceId, everyMinutes }: Source): Promise<SourceRun | null> {
  const open = await tx.findOne(SourceRun, {
    where: { sourceId, status: In(['running', 'queued']) },
    order: { id: 'ASC' },
  });
  return open ?? (everyMinutes === null ? null : addRun(tx, sourceId, 'schedule'));
}

async function addRun(tx: EntityManager, sourceId: number, trigger: RunView['trigger']): Promise<SourceRun> {
  await tx.query(
    'DELETE FROM source_runs WHERE id IN (SELECT id FROM source_runs WHERE source_id = $1 ORDER BY id DESC OFFSET $2)',
    [sourceId, KEPT_RUNS - 1],
  );
  const run = tx.create(SourceRun, { sourceId, trigger, status: 'queued', finishedAt: null, unchanged: 0, log: [] });
  return tx.save(run, { transaction: false });
}

export function detailRun({ id, trigger, status, createdAt, finishedAt, unchanged, log }: SourceRun): RunDetail {
  const count = (outcome: LogEntry['outcome']): number => log.filter((entry) => entry.outcome === outcome).length;
  const [warnings, refused] = [count('warning'), count('refused')];
  const times = { createdAt: createdAt.toISOString(), finishedAt: finishedAt?.toISOString() ?? null };
  return { id, trigger, status, ...times, changed: log.length - warnings - refused, unchanged, warnings, refused, log };
}
