import { Controller, Get } from '@nestjs/common';
import { Does } from '../../platform/http/contract.js';
import { Access, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { RecordSources, RecordSourcesService } from './record-sources.js';

@Controller('api/v1/installables/:owner/:name')
export class RecordSourcesController {
  constructor(private readonly sources: RecordSourcesService) {}

  @Get('record/sources')
  @Access('installable.inspect')
  @Does('Show which fields of the record a source will overwrite with its next release', RecordSources)
  show(@TheInstallable() installable: Installable): Promise<RecordSources> {
    return this.sources.of(installable);
  }
}
