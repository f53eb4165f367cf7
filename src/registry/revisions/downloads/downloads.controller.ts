import { Controller, Get, Header, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { BlobStore } from '../../../platform/blobs/blob-store.js';
import { Settings } from '../../../platform/config/settings.js';
import { Does, ValidQuery } from '../../../platform/http/contract.js';
import { sendDownload } from '../../../platform/http/downloads.js';
import { Access, TheInstallable } from '../../auth/access.decorators.js';
import type { Installable } from '../../installables/installable.entities.js';
import type { Revision } from '../revision.entities.js';
import { RevisionsService } from '../revisions.service.js';
import { TheRevision } from '../the-revision.js';
import { DownloadsQuery, DownloadsView } from './downloads.schemas.js';
import { DownloadsService } from './downloads.service.js';

@Controller('api/v1/installables/:owner/:name')
export class DownloadsController {
  constructor(
    private readonly blobs: BlobStore,
    private readonly settings: Settings,
    private readonly revisions: RevisionsService,
    private readonly downloads: DownloadsService,
  ) {}

  @Get('revisions/:version/archive')
  @Access('read')
  @Does('Download the stored archive', 'application/octet-stream')
  async archive(@TheRevision() revision: Revision, @Res() response: Response): Promise<void> {
    const archive = this.downloads.archiveOf(revision, response);
    await sendDownload(response, { ...archive, permanent: this.isPermanent(revision, response) });
  }

  @Get('revisions/:version/files/*path')
  @Access('read')
  @Does('Read a file: an image with its type, anything else as `application/octet-stream`', '*/*')
  async file(
    @TheRevision() revision: Revision,
    @Param('path') parts: string[],
    @Res() response: Response,
  ): Promise<void> {
    const { path: name, sha256, size } = await this.revisions.file(revision, parts.join('/'));
    const permanent = this.isPermanent(revision, response);
    await sendDownload(response, { name, sha256, size, permanent, open: (range) => this.blobs.open(sha256, range) });
  }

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

  /** `latest` moves, and a changeset id gives way to a version of the same spelling. */
  private isPermanent({ publishedAt, version }: Revision, { req: request }: Response): boolean {
    return publishedAt !== null && request.params.version === version && !this.settings.env.SHED_REQUIRE_LOGIN;
  }
}
