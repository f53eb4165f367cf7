import { applyDecorators, Controller, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import type { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { blobOfFile } from '../../platform/blobs/blob-store.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Settings } from '../../platform/config/settings.js';
import { Does, Form, ValidBody } from '../../platform/http/contract.js';
import { receiveForm } from '../../platform/http/forms.js';
import { validate } from '../../platform/http/validation.js';
import { Access, TheCaller, TheInstallable } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { Rule } from '../access/policy.js';
import type { Installable } from '../installables/installable.entities.js';
import type { Revision } from '../revisions/revision.entities.js';
import { SIGNATURE_PART, signatureIn } from '../revisions/signatures/signature-form.js';
import { TheRevision } from '../revisions/the-revision.js';
import { Published, Release, UploadFields } from './publish.schemas.js';
import { PublishService } from './publish.service.js';
import { awaitedFrom } from './restate.js';
import type { Upload } from './upload.js';

/** Declares the rule and the two replies of a route that answers through `withStatus`. */
export function Publishes(summary: string, rule: Rule = 'installable.publish'): MethodDecorator {
  return applyDecorators(Access(rule), Does(summary, Published, 201), Does(summary, Published, 200));
}

/** Sets the status to 201 if a revision was stored, and otherwise to 200. */
export function withStatus(response: Response, published: Published): Published {
  response.status(published.outcome === 'created' && !published.dryRun ? 201 : 200);
  return published;
}

export const UPLOAD_PARTS = { archive: 'Required. A tar file: plain, gzip, bzip2 or xz', signature: SIGNATURE_PART };

/** Reads an upload's form into `folder`. */
export async function receiveUpload<Fields extends { signature?: string }>(
  response: Response,
  place: { folder: string; maxBytes: number },
  schema: z.ZodType<Fields>,
): Promise<Omit<Fields, 'signature'> & Pick<Upload, 'archive' | 'signature'>> {
  const { fields, files } = await receiveForm(response, { ...place, fileFields: Object.keys(UPLOAD_PARTS) });
  if (!files.archive) throw new ShedError('invalid-request', 'archive: is required, as a file in a multipart form.');
  const given = validate(schema, fields);
  const signature = await signatureIn(files.signature, given.signature);
  return { ...given, signature, archive: await blobOfFile(files.archive) };
}

@Controller('api/v1/installables/:owner/:name/revisions')
export class PublishController {
  constructor(
    private readonly publisher: PublishService,
    private readonly scratch: Scratch,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Publishes('Upload a revision. Repeating an upload is harmless')
  @Form(UploadFields, UPLOAD_PARTS)
  upload(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Published> {
    return this.scratch.use(async (folder) => {
      const place = { folder, maxBytes: this.settings.limits.uploadBytes };
      const upload = await receiveUpload(response, place, UploadFields);
      upload.statement ??= awaitedFrom(response.req.headers['user-agent']);
      return withStatus(response, await this.publisher.publish(caller, installable, upload));
    });
  }

  @Post(':version/release')
  @Access('installable.publish')
  @Does('Make a private revision public, for good', Published)
  release(
    @TheCaller() caller: Caller,
    @TheRevision() revision: Revision,
    @ValidBody(Release) release: Release,
  ): Promise<Published> {
    return this.publisher.release(caller, revision, release);
  }
}
