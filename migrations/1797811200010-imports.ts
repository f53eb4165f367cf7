import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

export class Imports1797811200010 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE installables ADD imported_from text, ADD read_only boolean NOT NULL DEFAULT false;
      ALTER TABLE changesets ADD second_parent text, ADD manifest_second_parent text, ALTER node TYPE text COLLATE "C";
      ALTER TABLE changeset_files ADD second_parent text;
      CREATE INDEX ON revision_tools (tool_id);
    `);
  }
}
