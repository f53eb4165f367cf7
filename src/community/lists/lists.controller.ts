import { Controller, Delete, Get, Param, Patch, Post, Put, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { Publishes, withStatus } from '../../registry/publishing/publish.controller.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { CURATE } from './list-access.js';
import { ListExportsService } from './list-exports.service.js';
import {
  ItemChange,
  ListChange,
  ListDetail,
  ListQuery,
  ListView,
  NewList,
  SuiteFromList,
  ToolListQuery,
} from './lists.schemas.js';
import { ListsService } from './lists.service.js';

const YAML = 'application/yaml';

@Controller('api/v1/lists')
export class ListsController {
  constructor(
    private readonly lists: ListsService,
    private readonly exports: ListExportsService,
  ) {}

  @Get()
  @Access('read')
  @Does('List the published lists and your own, the featured ones first', pageOf(ListView))
  search(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @ValidQuery(ListQuery) query: ListQuery,
  ): Promise<Slice<ListView>> {
    return this.lists.search(pace, caller, query);
  }

  @Post()
  @Access(CURATE)
  @Does('Start a list', ListDetail, 201)
  create(@TheCaller() caller: Caller, @ValidBody(NewList) fields: NewList): Promise<ListDetail> {
    return this.lists.create(caller, fields);
  }

  @Get(':list')
  @Access('read')
  @Does('Show a list', ListDetail)
  show(@ThePace() pace: Pace, @TheCaller() caller: Caller | null, @Param('list') id: string): Promise<ListDetail> {
    return this.lists.show(pace, caller, id);
  }

  @Patch(':list')
  @Access(CURATE)
  @Does("Change the fields that are given. Replacing someone else's takes `basedOn`", ListDetail)
  update(
    @TheCaller() caller: Caller,
    @Param('list') id: string,
    @ValidBody(ListChange) change: ListChange,
  ): Promise<ListDetail> {
    return this.lists.update(caller, id, change);
  }

  @Delete(':list')
  @Access(CURATE)
  @Does('Delete a list and its history')
  remove(@TheCaller() caller: Caller, @Param('list') id: string): Promise<void> {
    return this.lists.remove(caller, id);
  }

  @Put(':list/items/:owner/:name')
  @Access(CURATE)
  @Does('Add an installable at the end, or change its version or note', ListDetail)
  putItem(
    @TheCaller() caller: Caller,
    @Param('list') id: string,
    @TheInstallable() { owner, name }: Installable,
    @ValidBody(ItemChange) change: ItemChange,
  ): Promise<ListDetail> {
    return this.lists.putItem(caller, id, { owner, name }, change);
  }

  @Delete(':list/items/:owner/:name')
  @Access(CURATE)
  @Does('Take an installable off a list', ListDetail)
  removeItem(
    @TheCaller() caller: Caller,
    @Param('list') id: string,
    @TheInstallable() installable: Installable,
  ): Promise<ListDetail> {
    return this.lists.removeItem(caller, id, installable);
  }

  @Put(':list/featured')
  @Access('site.admin')
  @Does('Show a published list on the home page', ListView)
  feature(@TheCaller() caller: Caller, @Param('list') id: string): Promise<ListView> {
    return this.lists.feature(caller, id, true);
  }

  @Delete(':list/featured')
  @Access('site.admin')
  @Does('Take a list off the home page', ListView)
  unfeature(@TheCaller() caller: Caller, @Param('list') id: string): Promise<ListView> {
    return this.lists.feature(caller, id, false);
  }

  @Post(':list/suite')
  @Publishes('Publish a suite revision that pins the items, and create the suite if it is new', 'installable.create')
  async suite(
    @TheCaller() caller: Caller,
    @Param('list') id: string,
    @ValidBody(SuiteFromList) options: SuiteFromList,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Published> {
    return withStatus(response, await this.exports.suite(caller, id, options));
  }

  @Get(':list/tool-list')
  @Access('read')
  @Does('The items as a tool list for Ephemeris, pinned as they are now', YAML)
  async toolList(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @Param('list') id: string,
    @ValidQuery(ToolListQuery) skipping: ToolListQuery,
    @Res() response: Response,
  ): Promise<void> {
    const text = await this.exports.toolList(pace, caller, id, skipping);
    response.attachment('tools.yml').type(YAML).send(text);
  }
}
