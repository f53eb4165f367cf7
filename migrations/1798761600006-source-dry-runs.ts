import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

/** A visit can be a dry run, and a source can wait until someone has seen one. */
export class SourceDryRuns1798761600006 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE sources ADD paused boolean NOT NULL DEFAULT false');
    await runner.query(
      'ALTER TABLE source_runs ADD dry_run boolean NOT NULL DEFAULT false, ADD preview text, ADD confirms text',
    );
  }
}
