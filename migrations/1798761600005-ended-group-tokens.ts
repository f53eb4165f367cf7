import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

/** A group's token ends when its creator leaves. The audit log tells of those who have left and come back since. */
export class EndedGroupTokens1798761600005 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      UPDATE api_tokens token SET revoked_at = now()
      WHERE revoked_at IS NULL AND group_name IS NOT NULL AND (
        NOT EXISTS (SELECT FROM memberships WHERE group_name = token.group_name AND user_name = token.user_name)
        OR EXISTS (
          SELECT FROM audit_records WHERE owner = token.group_name AND name IS NULL AND action = 'group.remove-member'
            AND details ->> 'user' = token.user_name AND at > token.created_at
        )
      )`);
  }
}
