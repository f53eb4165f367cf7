import { Controller, Delete, Get, Param, Patch, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import { AUTOMATE, ScopeQuery } from '../../feeds/automation/automation-scope.js';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { readAddress } from './check-source.js';
import { isSignedWith } from './push-signature.js';
import {
  AddressQuery,
  NewSource,
  RunDetail,
  RunView,
  SourceAddress,
  SourceChange,
  SourceView,
  SourceWithSecret,
  VisitRequest,
} from './sources.schemas.js';
import { SourcesService } from './sources.service.js';

@Controller('api/v1/sources')
export class SourcesController {
  constructor(private readonly sources: SourcesService) {}

  @Get()
  @Access(AUTOMATE)
  @Does('List sources', pageOf(SourceView))
  list(@TheCaller() caller: Caller, @ValidQuery(ScopeQuery) query: ScopeQuery): Promise<Slice<SourceView>> {
    return this.sources.list(caller, query);
  }

  @Post()
  @Access(AUTOMATE)
  @Does('Register a release line, an apps.yaml or a toolinfo.json, and visit it', SourceWithSecret, 201)
  create(@TheCaller() caller: Caller, @ValidBody(NewSource) fields: NewSource): Promise<SourceWithSecret> {
    return this.sources.create(caller, fields);
  }

  @Get('guess')
  @Access(AUTOMATE)
  @Does('Tell which kind and URL a source would get for an address, without fetching it', SourceAddress)
  guess(@ValidQuery(AddressQuery) { url, kind }: AddressQuery): SourceAddress {
    return readAddress(url, kind);
  }

  @Get(':source')
  @Access(AUTOMATE)
  @Does('Show a source', SourceView)
  show(@TheCaller() caller: Caller, @Param('source') id: string): Promise<SourceView> {
    return this.sources.show(caller, id);
  }

  @Patch(':source')
  @Access(AUTOMATE)
  @Does('Change the fields that are given, and visit it. From now on it acts as you', SourceView)
  update(
    @TheCaller() caller: Caller,
    @Param('source') id: string,
    @ValidBody(SourceChange) change: SourceChange,
  ): Promise<SourceView> {
    return this.sources.update(caller, id, change);
  }

  @Delete(':source')
  @Access(AUTOMATE)
  @Does('Stop visiting a source. What it has published stays')
  remove(@TheCaller() caller: Caller, @Param('source') id: string): Promise<void> {
    return this.sources.remove(caller, id);
  }

  @Post(':source/secret')
  @Access(AUTOMATE)
  @Does('Replace the secret that pushes are signed with', SourceWithSecret)
  renewSecret(@TheCaller() caller: Caller, @Param('source') id: string): Promise<SourceWithSecret> {
    return this.sources.renewSecret(caller, id);
  }

  @Post(':source/push')
  @Access('open')
  @Does("Ask for a visit, with a git host's webhook that is signed with the secret", RunView, 202)
  push(@Param('source') id: string, @Req() request: Request): Promise<RunView> {
    return this.sources.push(id, (secret) => isSignedWith(request, secret));
  }

  @Post(':source/visits')
  @Access(AUTOMATE)
  @Does('Ask for a visit or a dry run, or confirm a dry run', RunDetail, 202)
  visit(
    @TheCaller() caller: Caller,
    @Param('source') id: string,
    @ValidBody(VisitRequest) request: VisitRequest,
  ): Promise<RunDetail> {
    return this.sources.requestVisit(caller, id, request);
  }

  @Get(':source/visits')
  @Access(AUTOMATE)
  @Does('List its last visits, newest first', pageOf(RunView))
  runs(
    @TheCaller() caller: Caller,
    @Param('source') id: string,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<RunView>> {
    return this.sources.runs(caller, id, page);
  }

  @Get(':source/visits/:visit')
  @Access(AUTOMATE)
  @Does('Show a visit, with its log', RunDetail)
  run(@TheCaller() caller: Caller, @Param('source') id: string, @Param('visit') runId: string): Promise<RunDetail> {
    return this.sources.run(caller, id, runId);
  }
}
