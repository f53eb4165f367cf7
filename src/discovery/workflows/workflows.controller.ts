import { Controller, Get } from '@nestjs/common';
import { Does, ListedAs, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { Access, TheInstallable } from '../../registry/access/access.decorators.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { TheRevision } from '../../registry/revisions/the-revision.js';
import { WorkflowToolView, WorkflowUse, WorkflowUseQuery } from './workflows.schemas.js';
import { WorkflowsService } from './workflows.service.js';

@Controller('api/v1/installables/:owner/:name')
@ListedAs('Revisions')
export class WorkflowsController {
  constructor(private readonly workflows: WorkflowsService) {}

  @Get('revisions/:version/workflow-tools')
  @Access('read')
  @Does('List the tools that its workflows use, on this shed or another', pageOf(WorkflowToolView))
  workflowTools(
    @ThePace() pace: Pace,
    @TheRevision() revision: Revision,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<WorkflowToolView>> {
    return this.workflows.toolsOf(pace, revision, page);
  }

  @Get('workflow-uses')
  @Access('read')
  @Does('List the workflows that use its tools', pageOf(WorkflowUse))
  workflowUses(
    @ThePace() pace: Pace,
    @TheInstallable() installable: Installable,
    @ValidQuery(WorkflowUseQuery) query: WorkflowUseQuery,
  ): Promise<Slice<WorkflowUse>> {
    return this.workflows.usesOf(pace, installable, query);
  }
}
