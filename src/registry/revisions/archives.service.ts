import type { ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import type { Download } from '../../platform/http/downloads.js';
import { refuseQuarantined } from './find-revision.js';
import { Revision } from './revision.entities.js';

type DownloadListener = (revision: Revision, response: ServerResponse) => void;

/** Gives out stored archives. A download writes nothing and so emits no event; `onDownload` reports it instead. */
@Injectable()
export class ArchivesService {
  private readonly listeners: DownloadListener[] = [];

  constructor(private readonly blobs: BlobStore) {}

  onDownload(listener: DownloadListener): void {
    this.listeners.push(listener);
  }

  archiveOf(revision: Revision, response: ServerResponse): Download {
    const { installable, version, extension, sha256, size } = refuseQuarantined(revision);
    return {
      name: `${installable.name}-${version}${extension}`,
      sha256,
      size,
      open: async (range) => {
        const content = await this.blobs.open(sha256, range);
        // A resumed download is not reported, because the listeners heard of it when it began.
        if (!range?.start) for (const hear of this.listeners) hear(revision, response);
        return content;
      },
    };
  }
}
