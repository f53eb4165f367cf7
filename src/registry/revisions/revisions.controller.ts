import { Controller, Get, Param } from '@nestjs/common';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheInstallable } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { Installable } from '../installables/installable.entities.js';
import type { Revision } from './revision.entities.js';
import { FileView, InstallPlan, RevisionSummary, RevisionView, ToolView } from './revisions.schemas.js';
import { RevisionsService } from './revisions.service.js';
import { TheRevision } from './the-revision.js';

@Controller('api/v1/installables/:owner/:name')
export class RevisionsController {
  constructor(private readonly revisions: RevisionsService) {}

  @Get('revisions')
  @Access('read')
  @Does('List revisions, the highest version first', pageOf(RevisionSummary))
  list(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheInstallable() installable: Installable,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<RevisionSummary>> {
    return this.revisions.list(pace, caller, installable, page);
  }

  @Get('revisions/:version')
  @Access('read')
  @Does('Show a revision, by version, by changeset id or as `latest`', RevisionView)
  show(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheInstallable() installable: Installable,
    @Param('version') selector: string,
  ): Promise<RevisionView> {
    return this.revisions.view(pace, caller, { installable, selector });
  }

  @Get('revisions/:version/install-plan')
  @Access('read')
  @Does('List all that is installed with a revision, with checksums, signatures and keys', InstallPlan)
  plan(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @TheRevision() revision: Revision,
  ): Promise<InstallPlan> {
    return this.revisions.plan(pace, caller, revision);
  }

  @Get('revisions/:version/tools')
  @Access('read')
  @Does('List its tools with their help, inputs, outputs and citations', pageOf(ToolView))
  tools(
    @ThePace() pace: Pace,
    @TheRevision() revision: Revision,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<ToolView>> {
    return this.revisions.tools(pace, revision, page);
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
    @ThePace() pace: Pace,
    @TheRevision() revision: Revision,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<RevisionSummary>> {
    return this.revisions.upgradePath(pace, revision, page);
  }
}
