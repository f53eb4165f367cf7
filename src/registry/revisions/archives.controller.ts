import { Controller, Get, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Settings } from '../../platform/config/settings.js';
import { Does, ListedAs } from '../../platform/http/contract.js';
import { sendDownload } from '../../platform/http/downloads.js';
import { Access } from '../access/access.decorators.js';
import { PUBLIC } from '../access/visibility.js';
import { ArchivesService } from './archives.service.js';
import { Revision } from './revision.entities.js';
import { RevisionsService } from './revisions.service.js';
import { TheRevision } from './the-revision.js';

@Controller('api/v1/installables/:owner/:name')
@ListedAs('Downloads')
export class ArchivesController {
  constructor(
    private readonly blobs: BlobStore,
    private readonly settings: Settings,
    private readonly revisions: RevisionsService,
    private readonly archives: ArchivesService,
  ) {}

  @Get('revisions/:version/archive')
  @Access('read')
  @Does('Download the stored archive', 'application/octet-stream')
  async archive(@TheRevision() revision: Revision, @Res() response: Response): Promise<void> {
    const archive = this.archives.archiveOf(revision, response);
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

  /**
   * Reports whether a reply may be cached for good. The request must name the version, because `latest` moves, and a
   * changeset id gives way to a later version of the same spelling.
   */
  private isPermanent(revision: Revision, { req: request }: Response): boolean {
    return PUBLIC.has(revision) && request.params.version === revision.version && !this.settings.env.SHED_REQUIRE_LOGIN;
  }
}
