import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { type Pace, totalWeight, UNPACED, WEIGHTS } from '../../platform/http/pace.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC, QUARANTINED, seesPrivate } from '../access/visibility.js';
import type { Installable } from '../installables/installable.entities.js';
import { labelOf, refuseQuarantined, replacementsOf, type WantedRevision } from './find-revision.js';
import { planInstall } from './install-plan.js';
import { compareRevisions } from './latest.js';
import { summarizeWith, viewRevision } from './revision-views.js';
import { Revision, RevisionFile, type RevisionTool } from './revision.entities.js';
import { type FileView, InstallPlan, type RevisionSummary, RevisionView, type ToolView } from './revisions.schemas.js';
import { loadStandings } from './standing/standings.js';

@Injectable()
export class RevisionsService {
  constructor(private readonly db: Database) {}

  /** Lists the revisions that the caller may see, with the highest version first. */
  async list(
    pace: Pace,
    caller: Caller | null,
    installable: Installable,
    page: PageQuery,
  ): Promise<Slice<RevisionSummary>> {
    const query = (limit: number): Promise<Parameters<typeof compareRevisions>[0][]> =>
      this.db.manager.query(
        `SELECT id, base_version AS "baseVersion", rebuild, published_at AS "publishedAt" FROM revisions r
         WHERE installable_id = $1 AND ($2 OR ${PUBLIC.sql('r')}) ORDER BY id LIMIT $3`,
        [installable.id, seesPrivate(caller, installable), limit],
      );
    const revisions = await pace.rows(query, 'Ask for a revision by its version, or for `latest`.');
    return this.summarizePage(pace, revisions.sort(compareRevisions).reverse(), page, caller);
  }

  view(pace: Pace, caller: Caller | null, wanted: WantedRevision): Promise<RevisionView> {
    return viewRevision(this.db.manager, wanted, pace, caller);
  }

  plan(pace: Pace, caller: Caller | null, revision: Revision): Promise<InstallPlan> {
    return planInstall(this.db.manager, pace, caller, revision);
  }

  async quarantined(page: PageQuery): Promise<Slice<RevisionSummary>> {
    const { where } = QUARANTINED;
    return this.summarizePage(
      UNPACED,
      await this.db.manager.find(Revision, { select: { id: true }, where, order: { id: 'DESC' } }),
      page,
    );
  }

  /** Lists the revision's replacement, the replacement of that, and so on. */
  async upgradePath(pace: Pace, revision: Revision, page: PageQuery): Promise<Slice<RevisionSummary>> {
    return this.summarizePage(pace, await replacementsOf(this.db.manager, revision), page);
  }

  async files(revision: Revision, page: PageQuery): Promise<Slice<FileView>> {
    const [{ files, total }] = await this.db.manager.query<[{ files: FileView[]; total: number }]>(
      `SELECT (SELECT count(*)::int FROM revision_files WHERE revision_id = $1) AS total,
         coalesce(json_agg(page ORDER BY path), '[]') AS files
       FROM (SELECT path, size, sha256, executable FROM revision_files WHERE revision_id = $1
             ORDER BY path LIMIT $2 OFFSET $3) page`,
      [refuseQuarantined(revision).id, page.limit, page.offset],
    );
    return new Slice(files, total, page);
  }

  async file(revision: Revision, path: string): Promise<RevisionFile> {
    const file = await this.db.manager.findOneBy(RevisionFile, { revisionId: refuseQuarantined(revision).id, path });
    if (!file) throw new ShedError('not-found', `${labelOf(revision)} has no file "${path}".`);
    return file;
  }

  async tools(pace: Pace, revision: Revision, page: PageQuery): Promise<Slice<ToolView>> {
    const [db, { id }] = [this.db.manager, refuseQuarantined(revision)];
    const [{ wanted, total }] = await db.query<[{ wanted: { path: string; weight: number }[]; total: number }]>(
      `SELECT (SELECT count(*)::int FROM revision_tools WHERE revision_id = $1) AS total, coalesce(json_agg(
         json_build_object('path', path, 'weight', pg_column_size(summary || details)) ORDER BY path), '[]') AS wanted
       FROM (SELECT * FROM revision_tools WHERE revision_id = $1 ORDER BY path LIMIT $2 OFFSET $3) page`,
      [id, page.limit, page.offset],
    );
    await pace.hold(totalWeight(wanted), 'Ask with a lower `limit`.');
    const tools = await pace.load(wanted, (batch) =>
      db.query<Pick<RevisionTool, 'summary' | 'details'>[]>(
        'SELECT summary, details FROM revision_tools WHERE revision_id = $1 AND path = ANY($2) ORDER BY path',
        [id, batch.map(({ path }) => path)],
      ),
    );
    return new Slice(
      tools.map(({ summary, details }) => ({ ...summary, ...details })),
      total,
      page,
    );
  }

  private async summarizePage(
    pace: Pace,
    all: readonly { id: number }[],
    page: PageQuery,
    caller: Caller | null = null,
  ): Promise<Slice<RevisionSummary>> {
    const ids = Slice.of(all, page).items.map(({ id }) => id);
    await pace.hold(ids.length * WEIGHTS.record, 'Ask with a lower `limit`.');
    const standings = await loadStandings(this.db.manager, pace, caller, ids);
    const summaries = await pace.load(ids, (batch) => summarizeWith(this.db.manager, standings, batch));
    return new Slice(summaries, all.length, page);
  }
}
