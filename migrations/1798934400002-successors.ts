import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

export class Successors1798934400002 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE INDEX ON installables (successor_id)');
  }
}
