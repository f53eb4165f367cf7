import { Column, Entity, type EntityManager, Index, PrimaryColumn } from 'typeorm';

export const JOB_CHANNEL = 'shed_jobs';

/** A job is work that is owed. It is a row, so it commits with the write that asks for it, and is in backups. */
@Entity('jobs')
export class Job {
  @PrimaryColumn('text') kind!: string;
  /** The subject is the id of the row to work on, in the table that the kind implies. */
  @PrimaryColumn('integer') subject!: number;
  @Column('timestamptz') @Index() dueAt!: Date;
  /** The ticket goes up with each request, so that a request which comes during a run leads to another run. */
  @Column('integer', { default: 0 }) ticket!: number;
  /** The starts count the runs that have begun since one last came to its end. */
  @Column('integer', { default: 0 }) starts!: number;
}

/** Makes the jobs of that kind for those rows due now. A job that is due earlier stays so. */
export async function scheduleJobs(tx: EntityManager, kind: string, subjects: readonly number[]): Promise<void> {
  await tx.query(
    `INSERT INTO jobs (kind, subject, due_at) SELECT $1, unnest($2::int[]), now()
     ON CONFLICT (kind, subject) DO UPDATE SET due_at = least(jobs.due_at, excluded.due_at), ticket = jobs.ticket + 1`,
    [kind, subjects],
  );
  await tx.query(`NOTIFY ${JOB_CHANNEL}`);
}
