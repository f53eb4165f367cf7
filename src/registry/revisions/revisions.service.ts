import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { seesPrivate } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import type { Installable } from '../installables/installable.entities.js';
import { labelOf, refuseQuarantined, replacementsOf } from './find-revision.js';
import { compareRevisions } from './latest.js';
import { Revision, RevisionFile, RevisionTool } from './revision.entities.js';
import { summarize } from './revision-views.js';
import type { DependentView, FileView, RevisionSummary, ToolView } from './revisions.schemas.js';

/** Reads revisions and what is in them. */
@Injectable()
export class RevisionsService {
  constructor(private readonly db: Database) {}

  /** The highest version first. */
  async list(caller: Caller | null, installable: Installable, page: PageQuery): Promise<Slice<RevisionSummary>> {
    const revisions = await this.db.manager.find(Revision, {
      select: { id: true, baseVersion: true, rebuild: true, publishedAt: true },
      where: {
        installableId: installable.id,
        ...(!seesPrivate(caller, installable) && { publishedAt: Not(IsNull()) }),
      },
    });
    return this.summarizePage(revisions.sort(compareRevisions).reverse(), page);
  }

  async quarantined(page: PageQuery): Promise<Slice<RevisionSummary>> {
    const where = { quarantineReason: Not(IsNull()) };
    return this.summarizePage(
      await this.db.manager.find(Revision, { select: { id: true }, where, order: { id: 'DESC' } }),
      page,
    );
  }

  /** The replacement, its replacement, and so on. */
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

  /** One row for each installable with a public revision that pins this one: its latest, or else its newest, that does. */
  dependents({ id }: Installable): Promise<DependentView[]> {
    return this.db.manager.query(
      `SELECT * FROM (
         SELECT DISTINCT ON (i.id) i.owner, i.name, r.version, i.type, pins.kind, pinned.version AS "pinnedVersion",
           (r.id = i.latest_id) IS TRUE AS current
         FROM revisions pinned JOIN pins ON pins.pinned_id = pinned.id
           JOIN revisions r ON r.id = pins.revision_id JOIN installables i ON i.id = r.installable_id
         WHERE pinned.installable_id = $1 AND r.published_at IS NOT NULL
         ORDER BY i.id, current DESC, r.published_at DESC
       ) dependents ORDER BY current DESC, owner, name`,
      [id],
    );
  }

  private async summarizePage(all: readonly { id: number }[], page: PageQuery): Promise<Slice<RevisionSummary>> {
    const ids = Slice.of(all, page).items.map(({ id }) => id);
    return new Slice(await summarize(this.db.manager, ids), all.length, page);
  }
}
