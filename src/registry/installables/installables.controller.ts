import { Controller, Delete, Get, Param, Patch, Post, Put } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheInstallable } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { GrantsService } from './grants.service.js';
import type { Installable } from './installable.entities.js';
import {
  Deprecation,
  GrantChange,
  GrantView,
  HandOver,
  InstallableChange,
  InstallableDetail,
  InstallableView,
  NewInstallable,
} from './installables.schemas.js';
import { InstallablesService } from './installables.service.js';

@Controller('api/v1/installables')
export class InstallablesController {
  constructor(
    private readonly installables: InstallablesService,
    private readonly grants: GrantsService,
  ) {}

  @Post()
  @Access('installable.create')
  @Does('Create an installable, for yourself or a group of yours', InstallableView, 201)
  create(@TheCaller() caller: Caller, @ValidBody(NewInstallable) fields: NewInstallable): Promise<InstallableView> {
    return this.installables.create(caller, fields);
  }

  @Get(':owner/:name')
  @Access('read')
  @Does('Show an installable', InstallableDetail)
  show(@TheCaller() caller: Caller | null, @TheInstallable() installable: Installable): Promise<InstallableDetail> {
    return this.installables.show(caller, installable);
  }

  @Get(':installableId')
  @Access('read')
  @Does('Show an installable by its id, which Galaxy puts in links', InstallableDetail)
  showById(@TheCaller() caller: Caller | null, @TheInstallable() installable: Installable): Promise<InstallableDetail> {
    return this.installables.show(caller, installable);
  }

  @Patch(':owner/:name')
  @Access('installable.publish')
  @Does('Change the fields that are given', InstallableView)
  update(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(InstallableChange) change: InstallableChange,
  ): Promise<InstallableView> {
    return this.installables.update(caller, installable, change);
  }

  @Put(':owner/:name/deprecation')
  @Access('installable.withdraw')
  @Does('Deprecate an installable; it still installs', InstallableView)
  deprecate(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(Deprecation) deprecation: Deprecation,
  ): Promise<InstallableView> {
    return this.installables.deprecate(caller, installable, deprecation);
  }

  @Delete(':owner/:name/deprecation')
  @Access('installable.withdraw')
  @Does('End a deprecation', InstallableView)
  undeprecate(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<InstallableView> {
    return this.installables.deprecate(caller, installable, null);
  }

  @Get(':owner/:name/grants')
  @Access('read')
  @Does('List who has a role on it, besides its controller', pageOf(GrantView))
  async listGrants(
    @TheInstallable() installable: Installable,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<GrantView>> {
    return Slice.of(await this.grants.list(installable), page);
  }

  @Put(':owner/:name/grants/:grantee')
  @Access('installable.admin')
  @Does('Give a user or group a role', GrantView)
  grant(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Param('grantee') grantee: string,
    @ValidBody(GrantChange) change: GrantChange,
  ): Promise<GrantView> {
    return this.grants.grant(caller, installable, grantee, change);
  }

  @Delete(':owner/:name/grants/:grantee')
  @Access('installable.admin')
  @Does('Take a role away')
  revoke(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Param('grantee') grantee: string,
  ): Promise<void> {
    return this.grants.revoke(caller, installable, grantee);
  }

  @Put(':owner/:name/controller')
  @Access('installable.hand-over')
  @Does('Hand control to a user or group. All grants end; owner/name stays', InstallableView)
  handOver(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(HandOver) { controller }: HandOver,
  ): Promise<InstallableView> {
    return this.grants.handOver(caller, installable, controller);
  }
}
