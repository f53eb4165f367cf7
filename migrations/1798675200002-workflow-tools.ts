import type { QueryRunner } from 'typeorm';
import { ForwardMigration } from './forward-migration.js';

/** Revisions record their workflows' tools. Jobs read those of the stored revisions, workflows before the rest. */
export class WorkflowTools1798675200002 extends ForwardMigration {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE workflow_tools (
        revision_id integer REFERENCES revisions ON DELETE CASCADE,
        position integer,
        workflow text NOT NULL,
        shed text,
        owner text,
        name text,
        changeset text,
        tool_id text,
        tool_version text,
        url text,
        problem text,
        PRIMARY KEY (revision_id, position)
      );
      CREATE INDEX ON workflow_tools (owner, name);

      INSERT INTO jobs (kind, subject, due_at)
      SELECT 'workflow-tools', r.id, now() - make_interval(mins => (i.type = 'workflow')::int)
      FROM revisions r JOIN installables i ON i.id = r.installable_id
      WHERE jsonb_array_length(r.declarations->'workflows') > 0`);
  }
}
