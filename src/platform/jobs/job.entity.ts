import { Column, Entity, type EntityManager, Index, PrimaryColumn } from 'typeorm';

export const JOB_CHANNEL = 'shed_jobs';

/** Work that is owed. It is a row like any other: it commits with what asks for it, and is in backups. */
@Entity('jobs')
export class Job {
  @PrimaryColumn('text') kind!: string;
  /** The id of a row of that kind. */
  @PrimaryColumn('integer') subject!: number;
  @Column('timestamptz') @Index() dueAt!: Date;
  /** Goes up with each request, so that one which comes during a run leads to another. */
  @Column('integer', { default: 0 }) ticket!: number;
  /** Those that have not come to an end. */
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
