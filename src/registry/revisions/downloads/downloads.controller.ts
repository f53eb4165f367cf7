import { Controller, Get, Res } from '@nestjs/common';
import type { Response } from 'express';
import { BlobStore } from '../../../platform/blobs/blob-store.js';
import { Does, ValidQuery } from '../../../platform/http/contract.js';
import { sendDownload } from '../../../platform/http/downloads.js';
import { Access, TheInstallable } from '../../auth/access.decorators.js';
import type { Installable } from '../../installables/installable.entities.js';
import { refuseQuarantined } from '../find-revision.js';
import type { Revision } from '../revision.entities.js';
import { TheRevision } from '../the-revision.js';
import { DownloadsQuery, DownloadsView } from './downloads.schemas.js';
import { DownloadsService } from './downloads.service.js';

@Controller('api/v1/installables/:owner/:name')
export class DownloadsController {
  constructor(
    private readonly blobs: BlobStore,
    private readonly downloads: DownloadsService,
  ) {}

  @Get('revisions/:version/archive')
  @Access('read')
  @Does('Download the stored archive', 'application/octet-stream')
  async archive(@TheRevision() revision: Revision, @Res() response: Response): Promise<void> {
    const { installable, version, extension, sha256, size } = refuseQuarantined(revision);
    const name = `${installable.name}-${version}${extension}`;
    await sendDownload(response, {
      name,
      sha256,
      size,
      open: async () => {
        const content = await this.blobs.open(sha256);
        this.downloads.count(revision);
        return content;
      },
    });
  }

  @Get('downloads')
  @Access('read')
  @Does('Count downloads by day and by version', DownloadsView)
  statistics(
    @TheInstallable() installable: Installable,
    @ValidQuery(DownloadsQuery) { days }: DownloadsQuery,
  ): Promise<DownloadsView> {
    return this.downloads.statistics(installable, days);
  }
}
