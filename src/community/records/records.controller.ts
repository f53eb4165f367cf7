import { Controller, Get, Patch } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { ANNOTATE, EDIT_A_LAYER } from './editable-installable.js';
import { AnnotationChange, LayersChange, LayersView } from './records.schemas.js';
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

  @Patch('record')
  @Access(EDIT_A_LAYER)
  @Does('Change the given fields of the record and of the annotations, all or none, as one edit', LayersView)
  edit(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(LayersChange) change: LayersChange,
  ): Promise<LayersView> {
    return this.records.edit(caller, installable, change);
  }

  @Patch('annotations')
  @Access(ANNOTATE)
  @Does("Change the annotations that are given. Replacing someone else's takes `basedOn`", LayersView)
  annotate(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(AnnotationChange) { comment, basedOn, ...annotations }: AnnotationChange,
  ): Promise<LayersView> {
    return this.records.edit(caller, installable, { annotations, comment, basedOn }, '');
  }
}
