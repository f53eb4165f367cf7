import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

export class TypedEvents1798070400000 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Listeners in the shed's code write the change feed and the webhooks' deliveries.
      DROP FUNCTION record_change, owe_deliveries CASCADE;

      -- The column has no default, so a write by an instance of an older release fails instead of missing the feed.
      ALTER TABLE audit_records ADD actor_kind text NOT NULL DEFAULT 'user';
      ALTER TABLE audit_records ALTER actor_kind DROP DEFAULT;

      -- An actor need not be a user.
      ALTER TABLE audit_records DROP CONSTRAINT audit_records_actor_fkey;
      ALTER TABLE revisions DROP CONSTRAINT revisions_uploader_fkey;
      ALTER TABLE signatures DROP CONSTRAINT signatures_added_by_fkey;
      ALTER TABLE edits DROP CONSTRAINT edits_author_fkey;

      -- These hold the words of a quarantined revision. The shed indexes whatever lacks a document when it starts.
      DELETE FROM search_documents WHERE installable_id IN (
        SELECT i.id FROM installables i JOIN revisions tip ON tip.id = i.tip_id
        WHERE i.latest_id IS NULL AND tip.quarantine_reason IS NOT NULL);
    `);
  }
}
