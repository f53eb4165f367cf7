import { Injectable } from '@nestjs/common';
import { DamagedBlob } from '../../platform/blobs/verified.js';
import { Database } from '../../platform/database/database.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { RevisionPublished } from '../../registry/events.js';
import { DeltaStore } from './delta-store.js';

const DELTA_JOB = 'deltas';
const NO_END = 2 ** 31 - 1;

/** The job makes a history's deltas soon after a publish, so that neither the publish nor the first clone waits for them. */
@Injectable()
export class DeltaJob {
  constructor(
    db: Database,
    jobs: JobRunner,
    private readonly deltas: DeltaStore,
  ) {
    jobs.register(DELTA_JOB, { concurrency: 1, run: (id, signal) => this.prepare(id, signal) });
    // The runner is not notified. It looks once a second, and one run then serves all the publishes of that second.
    db.events.on([RevisionPublished], async (tx, events) => {
      await tx.query(
        `INSERT INTO jobs (kind, subject, due_at) SELECT '${DELTA_JOB}', id, now() FROM installables
         WHERE (owner, name) IN (SELECT * FROM unnest($1::text[], $2::text[]))
         ON CONFLICT (kind, subject) DO UPDATE SET due_at = least(jobs.due_at, excluded.due_at), ticket = jobs.ticket + 1`,
        [events.map(({ subject }) => subject.owner), events.map(({ subject }) => subject.name)],
      );
    });
  }

  private async prepare(installableId: number, signal: AbortSignal): Promise<null> {
    const entries = this.deltas.deltasOf({ installableId, after: -1, upTo: NO_END });
    try {
      while (!(await entries.next()).done) signal.throwIfAborted();
    } catch (error) {
      // Trying again would not mend a blob. Once an upload has, the next clone makes what is left.
      if (!(error instanceof DamagedBlob)) throw error;
    } finally {
      await entries.return(undefined);
    }
    return null;
  }
}
