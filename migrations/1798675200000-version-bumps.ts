import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

/** An owner can require version bumps, and a tool keeps the files that it uses. */
export class VersionBumps1798675200000 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE owners ADD require_version_bump boolean NOT NULL DEFAULT false');
    await runner.query('ALTER TABLE revision_tools ADD usage jsonb');
  }
}
