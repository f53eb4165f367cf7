import { Get, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import type { Items, Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { PACKAGE_VERSION } from '../../platform/package.js';
import { Access } from '../../registry/access/access.decorators.js';
import { TRS_PATH, trsIdOf } from '../addresses.js';
import { findEdition, findListing, listEditions } from './editions.js';
import { listTools, loadListings, type Row } from './list-tools.js';
import { TOOL_CLASSES } from './tool-classes.js';
import { TrsRoutes } from './trs-routes.js';
import { ServiceInfo, Tool, ToolClass, ToolsQuery, ToolVersion } from './trs.schemas.js';
import { viewTool, viewVersion } from './views.js';

/** A listing comes with all its versions. */
const LISTINGS_AT_ONCE = 32;

@TrsRoutes()
export class TrsToolsController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  @Get('service-info')
  @Access('read')
  @Does('Describe the service', ServiceInfo)
  serviceInfo(): ServiceInfo {
    const { url } = this.settings;
    const { hostname } = new URL(url);
    return {
      id: hostname.split('.').reverse().join('.'),
      name: 'Galaxy Shed',
      type: { group: 'org.ga4gh', artifact: 'trs', version: '2.0.1' },
      description: 'A registry of Galaxy tools and workflows',
      organization: { name: hostname, url },
      documentationUrl: `${url}/api/v1/docs`,
      version: PACKAGE_VERSION,
    };
  }

  @Get('toolClasses')
  @Access('read')
  @Does('List the classes: one for each type of installable', z.array(ToolClass))
  classes(): ToolClass[] {
    return TOOL_CLASSES;
  }

  @Get('tools')
  @Access('read')
  @Does(
    'List the installables that have a latest revision, and their workflows. The headers link to other pages',
    z.array(Tool),
  )
  async list(
    @ThePace() pace: Pace,
    @ValidQuery(ToolsQuery) query: ToolsQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Items<Tool>> {
    const [db, { url }] = [this.db.manager, this.settings];
    const { rows, total } = await listTools(db, query);
    response.set(pagingHeaders(`${url}/${TRS_PATH}/tools`, query, total));
    const view = async (batch: Row[]): Promise<Tool[]> => {
      const listings = await loadListings(db, batch, query);
      const editions = await listEditions(db, pace, listings);
      const tools: Tool[] = [];
      for (const [place, listing] of listings.entries())
        tools.push(await viewTool(pace, url, listing, editions[place] ?? []));
      return tools;
    };
    return pace.stream(rows, view, LISTINGS_AT_ONCE);
  }

  @Get('tools/:id')
  @Access('read')
  @Does('Show an installable, `owner~name`, a tool, `owner~name~tool`, or a workflow, `owner~name~workflow~id`', Tool)
  async tool(@ThePace() pace: Pace, @Param('id') id: string): Promise<Tool> {
    const listing = await findListing(this.db.manager, id);
    const [editions = []] = await listEditions(this.db.manager, pace, [listing]);
    const { installable, toolId, workflowId } = listing;
    if ((toolId ?? workflowId) !== undefined && editions.length === 0) {
      const lacking = toolId === undefined ? `workflow "${workflowId}"` : `tool "${toolId}"`;
      const hint = installable.type === 'workflow' ? ` The aliases of ${trsIdOf(installable)} name its workflows.` : '';
      throw new ShedError('not-found', `${formatName(installable)} offers no ${lacking}.${hint}`);
    }
    return viewTool(pace, this.settings.url, listing, editions);
  }

  @Get('tools/:id/versions')
  @Access('read')
  @Does('List its versions that are not withdrawn', z.array(ToolVersion))
  async versions(@ThePace() pace: Pace, @Param('id') id: string): Promise<ToolVersion[]> {
    return (await this.tool(pace, id)).versions;
  }

  @Get('tools/:id/versions/:version')
  @Access('read')
  @Does('Show a version', ToolVersion)
  async version(
    @ThePace() pace: Pace,
    @Param('id') id: string,
    @Param('version') version: string,
  ): Promise<ToolVersion> {
    const db = this.db.manager;
    return viewVersion(this.settings.url, await findEdition(db, pace, await findListing(db, id), version));
  }
}

function pagingHeaders(url: string, query: ToolsQuery, total: number): Record<string, string> {
  const { offset, limit } = query;
  const pageAt = (start: number): string => {
    const fields = Object.entries({ ...query, offset: start }).map(([name, value]) => [name, String(value)]);
    return `${url}?${new URLSearchParams(Object.fromEntries(fields) as Record<string, string>).toString()}`;
  };
  // The last page is the one where following `next_page` ends.
  const from = offset < total ? offset : 0;
  const last = limit === 0 || total === 0 ? 0 : from + Math.floor((total - 1 - from) / limit) * limit;
  return {
    ...(limit > 0 && offset + limit < total && { next_page: pageAt(offset + limit) }),
    last_page: pageAt(last),
    self_link: pageAt(offset),
    current_offset: String(offset),
    current_limit: String(limit),
  };
}
