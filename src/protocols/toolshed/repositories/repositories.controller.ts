import { Get, Param } from '@nestjs/common';
import { z } from 'zod';
import { Settings } from '../../../platform/config/settings.js';
import { parseId } from '../../../platform/database/columns.js';
import { Database } from '../../../platform/database/database.js';
import { Does, ValidQuery } from '../../../platform/http/contract.js';
import { Access, TheInstallable } from '../../../registry/access/access.decorators.js';
import { viewInstallable } from '../../../registry/installables/installable-views.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import { Changesets } from '../changesets.js';
import { loadSnapshot, loadSnapshots } from '../snapshots.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';
import { detailRepository, detailRevision } from '../views.js';
import { RepositoryDetail, RevisionDetail } from '../views.schemas.js';
import { MetadataQuery } from './repositories.schemas.js';

@ToolShedRoutes('api')
export class ToolShedRepositoriesController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  @Get('repositories/:installableId')
  @Access('read')
  @Does('Show a repository', RepositoryDetail)
  async show(@TheInstallable() installable: Installable): Promise<RepositoryDetail> {
    return detailRepository(await viewInstallable(this.db.manager, installable));
  }

  @Get('repositories/:installableId/metadata')
  @Access('read')
  @Does('Its revisions by `number:changeset`, the latest last', z.record(z.string(), RevisionDetail))
  async metadata(
    @TheInstallable() installable: Installable,
    @ValidQuery(MetadataQuery) query: MetadataQuery,
  ): Promise<Record<string, RevisionDetail>> {
    const releases = (await Changesets.of(this.db.manager, installable)).ranked(!query.downloadable_only);
    const snapshots = await loadSnapshots(
      this.db.manager,
      releases.map(({ revision }) => revision.id),
    );
    return Object.fromEntries(
      snapshots.map((snapshot) => [
        `${snapshot.number}:${snapshot.changeset}`,
        detailRevision(this.settings.url, snapshot),
      ]),
    );
  }

  @Get('repository_revisions/:revisionId')
  @Access('read')
  @Does('Show a revision', RevisionDetail)
  async revision(@Param('revisionId') id: string): Promise<RevisionDetail> {
    return detailRevision(this.settings.url, await loadSnapshot(this.db.manager, parseId(id)));
  }
}
