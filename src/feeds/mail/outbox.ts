/**
 * A write adds a row for each mail that it owes, and one job sends them all, one after the other. That job first joins
 * the waiting mails of one kind to one reader, so a burst of causes makes a list instead of a storm.
 */
import { Injectable, Logger } from '@nestjs/common';
import { type EntityManager, LessThan, MoreThan } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { scheduleJobs } from '../../platform/jobs/job.entity.js';
import { Mail } from './mail.entity.js';
import { type Failure, type Letter, Smtp } from './smtp.js';

const OUTBOX_JOB = 'outbox';
export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
const KEPT_MS = 14 * DAY_MS;
const MAILS_IN_A_RUN = 20;
const MAX_LINES = 50;
/** One of these pauses follows each failed attempt, and the last repeats. */
const RETRY_SECONDS = [1, 4, 15, 60, 300, 900];
/** After each notice of a kind within a day, the next to that reader waits for longer. The last pause repeats. */
const QUIET_MINUTES = [5, 15, 60, 240];

export interface MailKind {
  /** Someone waits for an urgent mail. It goes first and at once, and is given up after an hour, not two days. */
  urgent: boolean;
  /** This runs before each attempt. It returns null if the mail is no longer wanted, which then leaves no trace. */
  write: (mail: Mail) => Promise<Letter | null> | Letter;
}

export type NewMail = Pick<Mail, 'kind' | 'address' | 'userName'> & { line?: string };

@Injectable()
export class Outbox {
  private readonly kinds = new Map<string, MailKind>();

  constructor(
    private readonly db: Database,
    private readonly smtp: Smtp,
    jobs: JobRunner,
  ) {
    if (smtp.isOn) jobs.register(OUTBOX_JOB, { concurrency: 1, run: (_, signal) => this.sendDue(signal) });
  }

  define(name: string, kind: MailKind): void {
    this.kinds.set(name, kind);
  }

  /** Queues mails in the transaction of their cause. Without SHED_SMTP_URL it does nothing. */
  async queue(tx: EntityManager, mails: readonly NewMail[]): Promise<void> {
    if (!this.smtp.isOn || mails.length === 0) return;
    await tx.query(
      `INSERT INTO mails (kind, address, user_name, lines) SELECT kind, address, "userName", array_remove(ARRAY[line], NULL)
       FROM json_to_recordset($1) AS given (kind text, address text, "userName" text, line text)`,
      [JSON.stringify(mails)],
    );
    await scheduleJobs(tx, OUTBOX_JOB, [0]);
  }

  /** Returns when the mails like this one were sent in the last day, the latest first. */
  async sentLately({ kind, address, userName }: Mail): Promise<number[]> {
    const finishedAt = MoreThan(new Date(Date.now() - DAY_MS));
    const sent = await this.db.manager.find(Mail, {
      select: { id: true, finishedAt: true },
      where: { kind, address, ...(userName && { userName }), status: 'sent', finishedAt },
      order: { finishedAt: 'DESC' },
    });
    return sent.map((mail) => Number(mail.finishedAt));
  }

  private async sendDue(signal: AbortSignal): Promise<number | null> {
    const db = this.db.manager;
    await joinWaiting(db);
    const urgent = [...this.kinds].flatMap(([name, kind]) => (kind.urgent ? [name] : []));
    const due = await db
      .createQueryBuilder(Mail, 'mail')
      .where("status = 'pending' AND due_at <= now()")
      .orderBy('kind = ANY(:urgent)', 'DESC')
      .addOrderBy('due_at')
      .addOrderBy('id')
      .setParameters({ urgent })
      .limit(MAILS_IN_A_RUN)
      .getMany();
    // A server that is away may take a minute to fail, so it is asked once in a run.
    let outage: Failure | undefined;
    for (const mail of due) {
      const failure = await this.attempt(mail, outage, signal);
      if (failure?.reach === 'server') outage = failure;
    }
    await db.delete(Mail, { finishedAt: LessThan(new Date(Date.now() - KEPT_MS)) });
    const [{ seconds }] = await db.query<[{ seconds: number | null }]>(
      "SELECT extract(epoch FROM min(due_at) - now())::float AS seconds FROM mails WHERE status = 'pending'",
    );
    return seconds;
  }

  private async attempt(mail: Mail, outage: Failure | undefined, signal: AbortSignal): Promise<Failure | null> {
    const db = this.db.manager;
    const kind = this.kinds.get(mail.kind);
    if (!kind) return this.giveUp(mail, 'This release of the shed does not know its kind.');
    if (Date.now() - Number(mail.queuedAt) > (kind.urgent ? HOUR_MS : 2 * DAY_MS)) {
      return this.giveUp(mail, mail.error ?? 'No instance ran jobs in time.');
    }
    const quietSeconds = kind.urgent ? 0 : await this.quietSeconds(mail);
    if (quietSeconds > 0) return this.putOff(mail, quietSeconds, mail.error);
    const letter = await kind.write(mail);
    if (!letter) return db.delete(Mail, mail.id).then(() => null);

    const failure = outage ?? (await this.smtp.send(mail.address, letter, signal));
    const attempts = ++mail.attempts;
    if (!failure) await db.update(Mail, mail.id, { attempts, status: 'sent', error: null, finishedAt: new Date() });
    else if (failure.reach === 'refused') await this.giveUp(mail, failure.error);
    else {
      if (!outage && attempts === 1) Logger.warn(`The mail ${mail.id} will be tried again: ${failure.error}`);
      await this.putOff(mail, nthOrLast(RETRY_SECONDS, attempts), failure.error);
    }
    return failure;
  }

  private async quietSeconds(mail: Mail): Promise<number> {
    const sent = await this.sentLately(mail);
    const [latest] = sent;
    return latest === undefined ? 0 : nthOrLast(QUIET_MINUTES, sent.length) * 60 - (Date.now() - latest) / 1000;
  }

  private async putOff({ id, attempts }: Mail, seconds: number, error: string | null): Promise<null> {
    await this.db.manager.query(
      'UPDATE mails SET attempts = $2, error = $3, due_at = now() + make_interval(secs => $4) WHERE id = $1',
      [id, attempts, error, seconds],
    );
    return null;
  }

  private async giveUp({ id, kind, attempts }: Mail, error: string): Promise<null> {
    await this.db.manager.update(Mail, id, { attempts, status: 'failed', error, finishedAt: new Date() });
    Logger.warn(`The mail ${id} (${kind}) is given up: ${error}`);
    return null;
  }
}

function nthOrLast(steps: readonly number[], nth: number): number {
  return steps[Math.min(nth, steps.length) - 1] ?? 0;
}

/** Moves the causes of later mails into the first that waits. Only the job does this, so writes lock no mail. */
async function joinWaiting(db: EntityManager): Promise<void> {
  await db.query(
    `WITH waiting AS (
       SELECT id, min(id) OVER (PARTITION BY kind, address, user_name) AS first FROM mails WHERE status = 'pending'
     ), later AS (
       DELETE FROM mails USING waiting WHERE mails.id = waiting.id AND mails.id > first RETURNING first, mails.*
     ), joined AS (
       SELECT first, sum(causes) AS causes, max(queued_at) AS queued_at,
         ARRAY(SELECT unnest(lines) FROM later one WHERE one.first = later.first ORDER BY id) AS lines
       FROM later GROUP BY first
     )
     UPDATE mails SET lines = (mails.lines || joined.lines)[1:${MAX_LINES}], causes = mails.causes + joined.causes,
       queued_at = joined.queued_at, due_at = now()
     FROM joined WHERE id = first`,
  );
}
