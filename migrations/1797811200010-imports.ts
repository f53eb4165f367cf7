import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

export class Imports1797811200010 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE installables ADD imported_from text, ADD read_only boolean NOT NULL DEFAULT false;
      ALTER TABLE changesets ADD second_parent text, ADD manifest_second_parent text, ALTER node TYPE text COLLATE "C";
      ALTER TABLE changeset_files ADD second_parent text;
      CREATE INDEX ON revision_tools (tool_id);
      -- These two let a lock of thousands of changesets be checked without reading a row of either table.
      CREATE INDEX changesets_ids_idx ON changesets (installable_id) INCLUDE (node, revision_id);
      CREATE INDEX revisions_unusual_idx ON revisions (installable_id)
        WHERE num_nonnulls(yank_reason, quarantine_reason, replacement_id) > 0 OR version ~* '^[0-9a-f]{12}$';
    `);
  }
}
