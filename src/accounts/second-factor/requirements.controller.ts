import { Controller, Delete, Get, Param, Put } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { Access, TheCaller, TheOwner } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { RequirementsService } from './requirements.service.js';
import { Confirmation, RequirementChange, RequirementView } from './second-factor.schemas.js';

@Controller('api/v1/groups/:group')
export class SecondFactorRequirementsController {
  constructor(private readonly requirements: RequirementsService) {}

  @Get('second-factor')
  @Access('group.admin')
  @Does('Tell whether a group requires a second factor, and which members have one', RequirementView)
  show(@TheOwner() group: string): Promise<RequirementView> {
    return this.requirements.view(group);
  }

  @Put('second-factor')
  @Access('group.admin')
  @Does('Require a second factor, which suspends the members who lack one, or stop requiring it', RequirementView)
  change(
    @TheCaller() caller: Caller,
    @TheOwner() group: string,
    @ValidBody(RequirementChange) change: RequirementChange,
  ): Promise<RequirementView> {
    return this.requirements.change(caller, group, change);
  }

  @Delete('suspensions/:user')
  @Access('group.admin')
  @Does('Confirm a suspended member who has turned on a second factor, which gives them their rights')
  confirm(
    @TheCaller() caller: Caller,
    @TheOwner() group: string,
    @Param('user') user: string,
    @ValidQuery(Confirmation) { accept }: Confirmation,
  ): Promise<void> {
    return this.requirements.confirm(caller, group, user, accept?.split(',') ?? []);
  }
}
