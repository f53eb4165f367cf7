import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { SERVED } from '../../registry/access/visibility.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { ownUrlsFor } from '../../registry/publishing/resolve-pins.js';
import { refuseQuarantined } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { lookUpTools } from './look-up-tools.js';
import { WorkflowRecorder } from './workflow-recorder.js';
import { WorkflowTool } from './workflow-tool.entity.js';
import {
  MAX_TOOLS_PER_USE,
  type WorkflowToolView,
  type WorkflowUse,
  type WorkflowUseQuery,
} from './workflows.schemas.js';

/** Returns the SQL for a shed's URL in the form that `sameShed` compares. */
function bare(url: string): string {
  return `regexp_replace(lower(${url}), '^https?://|/+$', '', 'g')`;
}

/** Workflows and tools are read in both directions. */
@Injectable()
export class WorkflowsService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly recorder: WorkflowRecorder,
  ) {}

  async toolsOf(pace: Pace, revision: Revision, page: PageQuery): Promise<Slice<WorkflowToolView>> {
    const [db, { id }] = [this.db.manager, refuseQuarantined(revision)];
    await this.recorder.catchUp(pace, revision);
    const [rows, total] = await db.findAndCount(WorkflowTool, {
      where: { revisionId: id },
      order: { position: 'ASC' },
      skip: page.offset,
      take: page.limit,
    });
    return new Slice(await lookUpTools(db, pace, this.settings.url, rows), total, page);
  }

  /**
   * Returns the workflows of one revision for each other installable that uses the tools: its latest if that does, or
   * else its newest that does. An imported installable also counts the workflows that name it on its original shed.
   */
  async usesOf(pace: Pace, installable: Installable, query: WorkflowUseQuery): Promise<Slice<WorkflowUse>> {
    const db = this.db.manager;
    const { id, owner, name } = installable;
    const sheds = await ownUrlsFor(db, this.settings.url, installable);
    await pace.work(query.limit * WEIGHTS.record);
    const [{ items, total }] = await db.query<[{ items: WorkflowUse[]; total: number }]>(
      `WITH uses AS (
         SELECT revision_id, workflow, tool_id, tool_version FROM workflow_tools
         WHERE owner = $2 AND name = $3 AND tool_id = coalesce($5, tool_id)
           AND (shed IS NULL OR ${bare('shed')} IN (SELECT ${bare('given')} FROM unnest($4::text[]) given))
       ), chosen AS (
         SELECT DISTINCT ON (i.id) r.id, i.owner, i.name, r.version, (r.id = i.latest_id) IS TRUE AS current
         FROM revisions r JOIN installables i ON i.id = r.installable_id
         WHERE r.id IN (SELECT revision_id FROM uses) AND i.id <> $1 AND ${SERVED.sql('r')}
         ORDER BY i.id, current DESC, r.published_at DESC
       ), found AS (
         SELECT chosen.*, workflow, (array_agg(DISTINCT jsonb_build_object('id', tool_id, 'version', tool_version)))
           [1:${MAX_TOOLS_PER_USE}] AS tools
         FROM chosen JOIN uses ON revision_id = id GROUP BY id, owner, name, version, current, workflow
       )
       SELECT (SELECT count(*)::int FROM found) AS total, coalesce(json_agg(json_build_object(
         'owner', owner, 'name', name, 'version', version, 'workflow', workflow, 'current', current, 'tools', tools,
         'title', coalesce((SELECT left(declared->>'name', 200) FROM revisions,
           jsonb_array_elements(declarations->'workflows') declared
           WHERE revisions.id = page.id AND declared->>'path' = workflow LIMIT 1), workflow)
       ) ORDER BY current DESC, owner, name, workflow), '[]') AS items
       FROM (SELECT * FROM found ORDER BY current DESC, owner, name, workflow LIMIT $6 OFFSET $7) page`,
      [id, owner, name, sheds, query.toolId, query.limit, query.offset],
    );
    return new Slice(items, total, query);
  }
}
