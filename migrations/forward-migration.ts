import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Going back would lose published data, so migrations lead only forward. */
export abstract class ForwardMigration implements MigrationInterface {
  abstract up(runner: QueryRunner): Promise<void>;

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations are not undone. Restore a backup instead.'));
  }
}
