import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

const REJECTED_SINCE = `SELECT FROM audit_records rejection
  WHERE (rejection.owner, rejection.name, rejection.action) = (i.owner, i.name, 'installable.reject')
    AND rejection.at > r.created_at`;

/** A rejection ends the hold on a revision, and so do a mended revision that follows it and an approval. */
export class RejectedRevisions1798761600000 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE revisions ADD rejected boolean NOT NULL DEFAULT false');
    await runner.query(`
      UPDATE revisions r SET held = false FROM installables i
      WHERE r.held AND i.id = r.installable_id AND (i.review IS NULL OR EXISTS (${REJECTED_SINCE} AND EXISTS (
        SELECT FROM revisions mended WHERE mended.installable_id = i.id AND mended.held AND mended.created_at > rejection.at)))`);
    await runner.query(`
      UPDATE revisions r SET rejected = true, held = i.review = 'pending' FROM installables i
      WHERE r.held AND i.id = r.installable_id AND EXISTS (${REJECTED_SINCE})`);
  }
}
