import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

/** A revision keeps what was stated when it was published. Of those that are stored already, nothing is known. */
export class Statements1798761600004 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query("ALTER TABLE revisions ADD statement jsonb NOT NULL DEFAULT '{}'");
  }
}
