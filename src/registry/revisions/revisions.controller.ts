import { Controller, Get } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheInstallable } from '../auth/access.decorators.js';
import type { Caller } from '../auth/caller.js';
import type { Installable } from '../installables/installable.entities.js';
import { CompareService } from './compare.service.js';
import { planInstall } from './install-plan.js';
import type { Revision } from './revision.entities.js';
import { viewRevision } from './revision-views.js';
import {
  Comparison,
  DependentView,
  FileView,
  InstallPlan,
  RevisionSummary,
  RevisionView,
  SharedToolIds,
  ToolView,
} from './revisions.schemas.js';
import { RevisionsService } from './revisions.service.js';
import { sharingToolIds } from './shared-tool-ids.js';
import { TheRevision } from './the-revision.js';

@Controller('api/v1/installables/:owner/:name')
export class RevisionsController {
  constructor(
    private readonly db: Database,
    private readonly revisions: RevisionsService,
    private readonly comparisons: CompareService,
  ) {}

  @Get('revisions')
  @Access('read')
  @Does('List revisions, the highest version first', pageOf(RevisionSummary))
  list(
    @TheCaller() caller: Caller | null,
    @TheInstallable() installable: Installable,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<RevisionSummary>> {
    return this.revisions.list(caller, installable, page);
  }

  @Get('revisions/:version')
  @Access('read')
  @Does('Show a revision, by version, by changeset id or as `latest`', RevisionView)
  show(@TheRevision() revision: Revision): Promise<RevisionView> {
    return viewRevision(this.db.manager, revision);
  }

  @Get('revisions/:version/install-plan')
  @Access('read')
  @Does('List all that is installed with a revision, with checksums, signatures and keys', InstallPlan)
  plan(@TheCaller() caller: Caller | null, @TheRevision() revision: Revision): Promise<InstallPlan> {
    return planInstall(this.db.manager, caller, revision);
  }

  @Get('revisions/:version/tools')
  @Access('read')
  @Does('List its tools with their help, inputs, outputs and citations', pageOf(ToolView))
  async tools(@TheRevision() revision: Revision, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<ToolView>> {
    return Slice.of(await this.revisions.tools(revision), page);
  }

  @Get('revisions/:version/files')
  @Access('read')
  @Does('List its files', pageOf(FileView))
  files(@TheRevision() revision: Revision, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<FileView>> {
    return this.revisions.files(revision, page);
  }

  @Get('revisions/:version/upgrade-path')
  @Access('read')
  @Does('List its replacement, the replacement of that, and so on', pageOf(RevisionSummary))
  upgradePath(
    @TheRevision() revision: Revision,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<RevisionSummary>> {
    return this.revisions.upgradePath(revision, page);
  }

  @Get('compare/:from/:to')
  @Access('read')
  @Does('Compare the files, tools and pins of two revisions', Comparison)
  compare(@TheRevision('from') from: Revision, @TheRevision('to') to: Revision): Promise<Comparison> {
    return this.comparisons.compare(from, to);
  }

  @Get('dependents')
  @Access('read')
  @Does('List the suites and other installables that pin this one', pageOf(DependentView))
  async dependents(
    @TheInstallable() installable: Installable,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<DependentView>> {
    return Slice.of(await this.revisions.dependents(installable), page);
  }

  @Get('shared-tool-ids')
  @Access('read')
  @Does("List other owners' installables that have a tool with the same id", pageOf(SharedToolIds))
  async sharedToolIds(
    @TheInstallable() installable: Installable,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<SharedToolIds>> {
    return Slice.of(await sharingToolIds(this.db.manager, installable), page);
  }
}
