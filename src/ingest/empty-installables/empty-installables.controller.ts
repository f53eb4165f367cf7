import { Controller, Delete, Put } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { Access, TheCaller, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { InstallableView } from '../../registry/installables/installables.schemas.js';
import { Deletion, TypeChange } from './empty-installables.schemas.js';
import { EmptyInstallablesService } from './empty-installables.service.js';

@Controller('api/v1/installables/:owner/:name')
export class EmptyInstallablesController {
  constructor(private readonly empties: EmptyInstallablesService) {}

  @Delete()
  @Access('installable.admin')
  @Does('Delete an installable that never had a public revision, which frees its name')
  remove(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidQuery(Deletion) deletion: Deletion,
  ): Promise<void> {
    return this.empties.remove(caller, installable, deletion);
  }

  @Put('type')
  @Access('installable.publish')
  @Does('Change the type of an installable that never had a public revision', InstallableView)
  retype(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(TypeChange) change: TypeChange,
  ): Promise<InstallableView> {
    return this.empties.retype(caller, installable, change);
  }
}
