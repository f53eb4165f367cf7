import { Controller, Get, Header } from '@nestjs/common';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { Access, TheInstallable } from '../../registry/access/access.decorators.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { DownloadsQuery, DownloadsView } from './downloads.schemas.js';
import { DownloadsService } from './downloads.service.js';

@Controller('api/v1/installables/:owner/:name')
export class DownloadsController {
  constructor(private readonly downloads: DownloadsService) {}

  @Get('downloads')
  @Access('read')
  @Header('Cache-Control', 'no-store')
  @Does('Count downloads by day and by version, and requests for citations and environments', DownloadsView)
  statistics(
    @TheInstallable() installable: Installable,
    @ValidQuery(DownloadsQuery) { days }: DownloadsQuery,
  ): Promise<DownloadsView> {
    return this.downloads.statistics(installable, days);
  }
}
