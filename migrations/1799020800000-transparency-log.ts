import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

// The next start writes the entries of the revisions that are public already.
const SCHEMA = `
  CREATE TABLE log_entries (
    number integer PRIMARY KEY,
    revision_id integer UNIQUE REFERENCES revisions,
    lost_name text,
    text text NOT NULL,
    hash bytea NOT NULL
  );
  CREATE INDEX log_entries_lost_name_idx ON log_entries (lost_name);

  CREATE TABLE log_hashes (level integer, number integer, hash bytea NOT NULL, PRIMARY KEY (level, number));

  CREATE TABLE remote_logs (host text PRIMARY KEY, key text NOT NULL, checkpoint text NOT NULL, size integer NOT NULL);
`;

export class TransparencyLog1799020800000 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
    for (const table of ['log_entries', 'log_hashes']) {
      await runner.query(`
        CREATE TRIGGER keep_row BEFORE UPDATE OR DELETE ON ${table} FOR EACH ROW EXECUTE FUNCTION refuse_change();
        CREATE TRIGGER keep_all BEFORE TRUNCATE ON ${table} EXECUTE FUNCTION refuse_change()`);
    }
  }
}
