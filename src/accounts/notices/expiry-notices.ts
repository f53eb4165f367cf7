import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Smtp } from '../../feeds/mail/smtp.js';
import { Database } from '../../platform/database/database.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { scheduleJobs } from '../../platform/jobs/job.entity.js';
import { StartUp } from '../../platform/start-up.js';
import type { ApiToken } from '../../registry/auth/api-token.entity.js';
import { inUtc, Notifier, quoted } from './notifier.js';

const EXPIRY_JOB = 'token-expiry';
const EVERY_SECONDS = 3600;
const TOKENS_AT_ONCE = 100;
const WARNING = "interval '7 days'";

type Expiring = Pick<ApiToken, 'id' | 'name' | 'userName' | 'groupName' | 'expiresAt'>;

/** A job tells of each token a week before it expires. */
@Injectable()
export class ExpiryNotices {
  constructor(
    private readonly db: Database,
    private readonly notifier: Notifier,
    jobs: JobRunner,
    startUp: StartUp,
    smtp: Smtp,
  ) {
    if (!smtp.isOn) return;
    jobs.register(EXPIRY_JOB, { concurrency: 1, run: () => this.warn() });
    startUp.add(() => scheduleJobs(db.manager, EXPIRY_JOB, [0]));
  }

  private warn(): Promise<number> {
    return this.db.write(null, async (tx) => {
      const tokens = await markExpiring(tx, TOKENS_AT_ONCE);
      const news = tokens.map(({ id, name, userName, groupName, expiresAt }) => ({
        owners: [userName, groupName ?? userName],
        line: `The token ${id}, ${quoted(name)}, of ${userName}${groupName ? ` for ${groupName}` : ''} expires at ${inUtc(expiresAt)}.`,
      }));
      await this.notifier.tell(tx, 'token-expiry', news);
      return tokens.length < TOKENS_AT_ONCE ? EVERY_SECONDS : 0;
    });
  }
}

/**
 * Marks the working tokens that expire soon as warned of, and returns those that were not yet. A token that was made to
 * last only that long is left out, because its expiry is no surprise.
 */
export function markExpiring(tx: EntityManager, limit: number | null): Promise<Expiring[]> {
  return tx.query(
    `WITH marked AS (
       INSERT INTO expiry_warnings SELECT id FROM api_tokens t JOIN users u ON u.name = user_name
       WHERE expires_at BETWEEN now() AND now() + ${WARNING} AND expires_at > t.created_at + ${WARNING}
         AND revoked_at IS NULL AND NOT disabled AND (t.session_epoch = u.session_epoch) IS NOT FALSE
         AND NOT EXISTS (SELECT FROM expiry_warnings WHERE token_id = id)
       ORDER BY id LIMIT $1 ON CONFLICT DO NOTHING RETURNING token_id
     )
     SELECT id, name, user_name AS "userName", group_name AS "groupName", expires_at AS "expiresAt"
     FROM api_tokens JOIN marked ON token_id = id ORDER BY id`,
    [limit],
  );
}
