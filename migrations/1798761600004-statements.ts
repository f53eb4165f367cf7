import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

/**
 * A revision keeps what was stated when it was published, which is not known of those that are stored already. Jobs
 * read the choices and defaults of their tools' inputs, the latest revisions first.
 */
export class Statements1798761600004 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE revisions ADD statement jsonb NOT NULL DEFAULT '{}';

      INSERT INTO jobs (kind, subject, due_at)
      SELECT 'tool-inputs', r.id, now() - make_interval(mins => (r.id = i.latest_id IS TRUE)::int)
      FROM revisions r JOIN installables i ON i.id = r.installable_id
      WHERE EXISTS (SELECT FROM revision_tools WHERE revision_id = r.id)`);
  }
}
