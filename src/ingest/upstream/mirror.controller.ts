import { Controller, Delete, Get, Post } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { MirrorReport } from './mirror-report.js';
import { MirrorEntry, MirrorQuery, MirrorReply, OwnerName, RepositoryName } from './mirror.schemas.js';
import { MirrorService } from './mirror.service.js';

@Controller('api/v1/mirror')
export class MirrorController {
  constructor(
    private readonly report: MirrorReport,
    private readonly mirror: MirrorService,
  ) {}

  @Get()
  @Access('site.admin')
  @Does('Show the state of the upstream, and of what is mirrored from it', MirrorReply)
  async show(): Promise<MirrorReply> {
    return { mirror: await this.report.view() };
  }

  @Get('repositories')
  @Access('site.admin')
  @Does('List the repositories that wait, have failed, were missed or are mirrored, in that order', pageOf(MirrorEntry))
  list(@ValidQuery(MirrorQuery) query: MirrorQuery): Promise<Slice<MirrorEntry>> {
    return this.report.list(query);
  }

  @Post('fetches')
  @Access('site.admin')
  @Does('Have a repository fetched or checked now. It is `waiting` until that is done')
  fetch(@TheCaller() caller: Caller, @ValidBody(RepositoryName) name: RepositoryName): Promise<void> {
    return this.mirror.fetch(caller, name);
  }

  @Delete('misses')
  @Access('site.admin')
  @Does("Forget a repository's misses, and its failure if it is not here")
  forget(@TheCaller() caller: Caller, @ValidQuery(RepositoryName) name: RepositoryName): Promise<void> {
    return this.mirror.forget(caller, name);
  }

  @Post('released-names')
  @Access('site.admin')
  @Does("Let site admins give the name of one of the upstream's owners to a user or group here")
  release(@TheCaller() caller: Caller, @ValidBody(OwnerName) { name }: OwnerName): Promise<void> {
    return this.mirror.release(caller, name);
  }
}
