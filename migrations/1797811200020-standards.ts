import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

export class Standards1797811200020 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE download_counts ADD kind text NOT NULL DEFAULT 'download',
        DROP CONSTRAINT download_counts_pkey, ADD PRIMARY KEY (revision_id, day, kind);
      CREATE TABLE oci_documents (
        revision_id integer REFERENCES revisions ON DELETE CASCADE,
        role text,
        digest text NOT NULL,
        content bytea NOT NULL,
        PRIMARY KEY (revision_id, role)
      );
    `);
  }
}
