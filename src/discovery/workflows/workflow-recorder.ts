import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { toolsOfOthers, type WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { insertAll } from '../../platform/database/rows.js';
import { FREE_WEIGHT, type Pace, UNPACED } from '../../platform/http/pace.js';
import { Job } from '../../platform/jobs/job.entity.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { ArchiveReader } from '../../registry/publishing/archive-reader.js';
import { PublishSequence } from '../../registry/publishing/publish-sequence.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { warnOfMissingTools } from './look-up-tools.js';
import { WorkflowTool } from './workflow-tool.entity.js';

/** A migration asks for one such job for each revision with workflows that was stored without their tools. */
const READING_JOB = 'workflow-tools';

/** The recorder keeps the tools of a revision's workflows, in the transaction that stores the revision. */
@Injectable()
export class WorkflowRecorder {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly scratch: Scratch,
    private readonly reader: ArchiveReader,
    settings: Settings,
    sequence: PublishSequence,
    jobs: JobRunner,
  ) {
    sequence.addGate(async (tx, _caller, { id, installable }, { contents }) => {
      if (!contents?.workflowNeeds?.length) return [];
      await record(tx, id, contents.workflowNeeds);
      return warnOfMissingTools(tx, UNPACED, settings.url, toolsOfOthers(installable, contents.workflowNeeds));
    });
    jobs.register(READING_JOB, { concurrency: 1, run: (id) => this.readStored(id) });
  }

  /** Does a revision's job now if that is still waiting, because a lock made meanwhile would lack the tools. */
  async catchUp(pace: Pace, { id }: Revision): Promise<void> {
    if (!(await this.db.manager.existsBy(Job, { kind: READING_JOB, subject: id }))) return;
    await pace.work(2 * FREE_WEIGHT);
    await this.readStored(id);
  }

  private async readStored(revisionId: number): Promise<null> {
    const revision = await this.db.manager.findOneBy(Revision, { id: revisionId });
    if (!revision) return null;
    const needs = await this.needsOf(revision);
    await this.db.write(null, async (tx) => {
      const isThere = await tx.findOne(Revision, { where: { id: revisionId }, lock: { mode: 'for_key_share' } });
      // Of several who have read the revision at once, only one gets to delete its job.
      const { affected } = await tx.delete(Job, { kind: READING_JOB, subject: revisionId });
      if (isThere && affected) await record(tx, revisionId, needs);
    });
    return null;
  }

  private async needsOf({ sha256, size, declarations }: Revision): Promise<WorkflowNeed[]> {
    const archive = { sha256, size, open: () => this.blobs.stream(sha256) };
    try {
      const { contents } = await this.scratch.use((folder) => this.reader.read(archive, folder, { lenient: true }));
      return contents.workflowNeeds ?? [];
    } catch (error) {
      // A store that is away or damaged may be mended, so only an archive beyond today's limits is given up.
      if (!(error instanceof ShedError && error.code === 'archive-too-large')) throw error;
      return declarations.workflows.map(({ path }) => ({ workflow: path, problem: error.message }));
    }
  }
}

function record(tx: EntityManager, revisionId: number, needs: readonly WorkflowNeed[]): Promise<void> {
  return insertAll(
    tx,
    WorkflowTool,
    needs.map((need, position) => ({ ...need, revisionId, position })),
  );
}
