import { Delete, Get, Param, Post } from '@nestjs/common';
import { z } from 'zod';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { formatName } from '../../../formats/names.js';
import { Does } from '../../../platform/http/contract.js';
import { Access, TheCaller, TheInstallable } from '../../../registry/access/access.decorators.js';
import type { Caller } from '../../../registry/access/caller.js';
import type { InstallableRole } from '../../../registry/access/policy.js';
import { GrantsService } from '../../../registry/installables/grants.service.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';

const Names = z.array(z.string());

/** The Tool Shed's `allow_push` means the maintainers. The controller is always among the admins. */
@ToolShedRoutes('api/repositories/:installableId')
export class ToolShedSharingController {
  constructor(private readonly grants: GrantsService) {}

  @Get('allow_push')
  @Access('installable.inspect')
  @Does('List the maintainers', Names)
  maintainers(@TheInstallable() installable: Installable): Promise<string[]> {
    return this.holders(installable, 'maintainer');
  }

  @Post('allow_push/:grantee')
  @Access('installable.admin')
  @Does('Add a maintainer. An admin stays an admin', Names)
  addMaintainer(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Param('grantee') name: string,
  ): Promise<string[]> {
    return this.add(caller, installable, name, 'maintainer');
  }

  @Delete('allow_push/:grantee')
  @Access('installable.admin')
  @Does('Remove a maintainer', Names)
  removeMaintainer(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Param('grantee') name: string,
  ): Promise<string[]> {
    return this.remove(caller, installable, name, 'maintainer');
  }

  @Get('admins')
  @Access('installable.inspect')
  @Does('List the admins', Names)
  admins(@TheInstallable() installable: Installable): Promise<string[]> {
    return this.holders(installable, 'admin');
  }

  @Post('admins/:grantee')
  @Access('installable.admin')
  @Does('Add an admin', Names)
  addAdmin(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Param('grantee') name: string,
  ): Promise<string[]> {
    return this.add(caller, installable, name, 'admin');
  }

  @Delete('admins/:grantee')
  @Access('installable.admin')
  @Does('Remove an admin', Names)
  removeAdmin(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Param('grantee') name: string,
  ): Promise<string[]> {
    return this.remove(caller, installable, name, 'admin');
  }

  private async add(caller: Caller, installable: Installable, name: string, role: InstallableRole): Promise<string[]> {
    await this.grants.grant(caller, installable, name, { role }, { keepAdmin: true });
    return this.holders(installable, role);
  }

  private async remove(
    caller: Caller,
    installable: Installable,
    name: string,
    role: InstallableRole,
  ): Promise<string[]> {
    if (name.toLowerCase() === installable.controller) {
      throw new ShedError('invalid-request', `${name} controls ${formatName(installable)}. Hand it over instead.`);
    }
    await this.grants.revoke(caller, installable, name, role);
    return this.holders(installable, role);
  }

  private async holders(installable: Installable, role: InstallableRole): Promise<string[]> {
    const grants = [{ name: installable.controller, role: 'admin' }, ...(await this.grants.list(installable))];
    return [...new Set(grants.filter((grant) => grant.role === role).map(({ name }) => name))];
  }
}
