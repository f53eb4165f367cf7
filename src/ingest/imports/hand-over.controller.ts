import { Controller, Param, Put } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { HandOver } from '../../registry/installables/installables.schemas.js';
import { OwnerHandOver } from './hand-over.schemas.js';
import { HandOverService } from './hand-over.service.js';

@Controller('api/v1/owners/:owner')
export class HandOverController {
  constructor(private readonly handOvers: HandOverService) {}

  @Put('controller')
  @Access('site.admin')
  @Does(
    "Hand over all of an imported owner's read-only installables. A user also becomes the group's admin",
    OwnerHandOver,
  )
  handOver(
    @TheCaller() caller: Caller,
    @Param('owner') name: string,
    @ValidBody(HandOver) { controller }: HandOver,
  ): Promise<OwnerHandOver> {
    return this.handOvers.handOver(caller, name, controller);
  }
}
