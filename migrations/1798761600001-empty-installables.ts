import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

const BELONGINGS = ['grants', 'taggings', 'search_documents', 'annotations', 'favourites', 'edits'];

/** Revisions and changesets are not among an installable's belongings, so their keys still keep it from being deleted. */
export class EmptyInstallables1798761600001 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of BELONGINGS) {
      await runner.query(`ALTER TABLE ${table} DROP CONSTRAINT ${table}_installable_id_fkey,
        ADD FOREIGN KEY (installable_id) REFERENCES installables ON DELETE CASCADE`);
    }
    await runner.query(`ALTER TABLE installables DROP CONSTRAINT installables_successor_id_fkey,
      ADD FOREIGN KEY (successor_id) REFERENCES installables ON DELETE SET NULL`);
  }
}
