import { Controller, Get, Patch } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { ANNOTATE } from './editable-installable.js';
import { AnnotationChange, LayersView } from './records.schemas.js';
import { RecordsService } from './records.service.js';

@Controller('api/v1/installables/:owner/:name')
export class RecordsController {
  constructor(private readonly records: RecordsService) {}

  @Get('record')
  @Access('read')
  @Does('Show what maintainers, the archive and the community say of it, each apart', LayersView)
  layers(@TheInstallable() installable: Installable): Promise<LayersView> {
    return this.records.layers(installable);
  }

  @Patch('annotations')
  @Access(ANNOTATE)
  @Does("Change the annotations that are given. Replacing someone else's takes `basedOn`", LayersView)
  annotate(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(AnnotationChange) change: AnnotationChange,
  ): Promise<LayersView> {
    return this.records.annotate(caller, installable, change);
  }
}
