import { Injectable } from '@nestjs/common';
import { reindex } from '../../discovery/search/search-index.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Tool } from '../../formats/galaxy/contents.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Database } from '../../platform/database/database.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { ArchiveReader } from '../../registry/publishing/archive-reader.js';
import { Revision } from '../../registry/revisions/revision.entities.js';

/** A migration asks for one such job for each revision whose tools were stored without their choices and defaults. */
const READING_JOB = 'tool-inputs';

/** The rereader replaces only the inputs and outputs of stored tools. Their digests, and what exports hold, stay. */
@Injectable()
export class InputRereader {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly scratch: Scratch,
    private readonly reader: ArchiveReader,
    jobs: JobRunner,
  ) {
    jobs.register(READING_JOB, { concurrency: 1, run: (id) => this.reread(id) });
  }

  private async reread(id: number): Promise<null> {
    const revision = await this.db.manager.findOneBy(Revision, { id });
    const tools = revision ? await this.toolsOf(revision) : [];
    const read = tools.map(({ summary, details: { inputs, outputs } }) => [summary.path, { inputs, outputs }]);
    await this.db.manager.query(
      'UPDATE revision_tools SET details = details || ($2::jsonb->path) WHERE revision_id = $1 AND $2::jsonb ? path',
      [id, JSON.stringify(Object.fromEntries(read))],
    );
    const hasNewFormats = tools.some(({ details }) => details.outputs.some(({ otherFormats }) => otherFormats));
    if (revision && hasNewFormats) await reindex(this.db, [revision.installableId]);
    return null;
  }

  private async toolsOf({ sha256, size }: Revision): Promise<Tool[]> {
    const archive = { sha256, size, open: () => this.blobs.stream(sha256) };
    try {
      return (await this.scratch.use((folder) => this.reader.read(archive, folder, { lenient: true }))).contents.tools;
    } catch (error) {
      if (error instanceof ShedError && error.code === 'archive-too-large') return [];
      throw error;
    }
  }
}
