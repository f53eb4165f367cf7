import { Injectable } from '@nestjs/common';
import { outlineOf } from '../../../formats/inspect/outline.js';
import type { InstallableType } from '../../../formats/names.js';
import { Scratch } from '../../../platform/blobs/scratch.js';
import { UNPACED } from '../../../platform/http/pace.js';
import { ArchiveReader } from '../../../registry/publishing/archive-reader.js';
import type { Published } from '../../../registry/publishing/publish.schemas.js';
import { readUpload, type Upload } from '../../../registry/publishing/upload.js';
import { ChecksService } from '../../checks/checks.service.js';
import type { Visit } from '../visit.js';
import type { Packed } from './packer.worker.js';

export type Result = Pick<Published, 'version' | 'outcome' | 'warnings'>;

/** In a dry run, a package is read as its publish would read it, and is then checked instead of published. */
@Injectable()
export class ReleaseChecker {
  constructor(
    private readonly scratch: Scratch,
    private readonly reader: ArchiveReader,
    private readonly checks: ChecksService,
  ) {}

  async foresee({ caller, forecast }: Visit, packed: Packed, type: InstallableType, upload: Upload): Promise<Result> {
    const draft = await this.scratch.use((folder) => readUpload(upload, type, folder, this.reader));
    const [{ owner, name }, { filesDigest, contents }, { pins = [] }] = [packed, draft, upload];
    const outline = outlineOf(draft.files, contents);
    const request = {
      ...{ owner, name, type, filesDigest, outline, version: upload.version, public: true, ownerIsMeant: false },
      references: contents.references,
      pins: pins.map((pin) => ({ ...pin })),
      workflowTools: packed.workflowTools.filter((tool) => !forecast.hasTool(tool)),
      earlier: forecast.reachedBy(packed, pins),
    };
    const { outcome, revision, warnings } = await this.checks.check(
      UNPACED,
      caller,
      request,
      forecast.snapshotsOf(packed),
    );
    if (outcome !== 'unchanged') forecast.add({ revision, filesDigest, outline });
    // Both the reading and the check warn of files that do not suit the type.
    const fromFiles = draft.warnings.filter((own) => !warnings.some(({ message }) => message === own.message));
    return {
      outcome,
      version: revision.version,
      warnings: outcome === 'created' ? [...fromFiles, ...warnings] : warnings,
    };
  }
}
