import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

// The bodies are compressed already. The jobs are spread out, so that a new revision's does not wait behind them all.
const SCHEMA = `
  CREATE TABLE deltas (key bytea PRIMARY KEY, body bytea NOT NULL);
  ALTER TABLE deltas ALTER body SET STORAGE EXTERNAL;

  INSERT INTO jobs (kind, subject, due_at)
  SELECT 'deltas', id, now() + (row_number() OVER (ORDER BY downloads DESC, id) - 1) * interval '30 ms'
  FROM installables WHERE EXISTS (SELECT FROM changesets WHERE installable_id = id);
`;

export class Deltas1798934400003 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }
}
