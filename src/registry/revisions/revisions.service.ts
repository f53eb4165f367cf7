import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC, QUARANTINED, seesPrivate } from '../access/visibility.js';
import type { Installable } from '../installables/installable.entities.js';
import { labelOf, refuseQuarantined, replacementsOf } from './find-revision.js';
import { planInstall } from './install-plan.js';
import { compareRevisions } from './latest.js';
import { summarize, viewRevision } from './revision-views.js';
import { Revision, RevisionFile, RevisionTool } from './revision.entities.js';
import { type FileView, InstallPlan, type RevisionSummary, RevisionView, type ToolView } from './revisions.schemas.js';

@Injectable()
export class RevisionsService {
  constructor(private readonly db: Database) {}

  /** Lists the revisions that the caller may see, with the highest version first. */
  async list(caller: Caller | null, installable: Installable, page: PageQuery): Promise<Slice<RevisionSummary>> {
    const revisions = await this.db.manager.find(Revision, {
      select: { id: true, baseVersion: true, rebuild: true, publishedAt: true },
      where: {
        installableId: installable.id,
        ...(!seesPrivate(caller, installable) && PUBLIC.where),
      },
    });
    return this.summarizePage(revisions.sort(compareRevisions).reverse(), page);
  }

  view(revision: Revision): Promise<RevisionView> {
    return viewRevision(this.db.manager, revision);
  }

  plan(caller: Caller | null, revision: Revision): Promise<InstallPlan> {
    return planInstall(this.db.manager, caller, revision);
  }

  async quarantined(page: PageQuery): Promise<Slice<RevisionSummary>> {
    const { where } = QUARANTINED;
    return this.summarizePage(
      await this.db.manager.find(Revision, { select: { id: true }, where, order: { id: 'DESC' } }),
      page,
    );
  }

  /** Lists the revision's replacement, the replacement of that, and so on. */
  async upgradePath(revision: Revision, page: PageQuery): Promise<Slice<RevisionSummary>> {
    return this.summarizePage(await replacementsOf(this.db.manager, revision), page);
  }

  async files(revision: Revision, page: PageQuery): Promise<Slice<FileView>> {
    const [files, total] = await this.db.manager.findAndCount(RevisionFile, {
      where: { revisionId: refuseQuarantined(revision).id },
      order: { path: 'ASC' },
      skip: page.offset,
      take: page.limit,
    });
    const views = files.map(({ path, size, sha256, executable }) => ({ path, size, sha256, executable }));
    return new Slice(views, total, page);
  }

  async file(revision: Revision, path: string): Promise<RevisionFile> {
    const file = await this.db.manager.findOneBy(RevisionFile, { revisionId: refuseQuarantined(revision).id, path });
    if (!file) throw new ShedError('not-found', `${labelOf(revision)} has no file "${path}".`);
    return file;
  }

  async tools(revision: Revision): Promise<ToolView[]> {
    const where = { revisionId: refuseQuarantined(revision).id };
    const tools = await this.db.manager.find(RevisionTool, { where, order: { path: 'ASC' } });
    return tools.map(({ summary, details }) => ({ ...summary, ...details }));
  }

  private async summarizePage(all: readonly { id: number }[], page: PageQuery): Promise<Slice<RevisionSummary>> {
    const ids = Slice.of(all, page).items.map(({ id }) => id);
    return new Slice(await summarize(this.db.manager, ids), all.length, page);
  }
}
