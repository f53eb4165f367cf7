import type { Readable } from 'node:stream';
import { Controller, Get, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { BlobStore } from '../../../platform/blobs/blob-store.js';
import { Scratch } from '../../../platform/blobs/scratch.js';
import { Database } from '../../../platform/database/database.js';
import { ShedError } from '../../../platform/errors/shed-error.js';
import { Does, Form, ValidQuery } from '../../../platform/http/contract.js';
import { receiveForm } from '../../../platform/http/forms.js';
import { validate } from '../../../platform/http/validation.js';
import { Access, TheCaller } from '../../auth/access.decorators.js';
import type { Caller } from '../../auth/caller.js';
import { labelOf, lockRevision, refuseQuarantined } from '../find-revision.js';
import type { Revision } from '../revision.entities.js';
import { viewRevision } from '../revision-views.js';
import { RevisionView } from '../revisions.schemas.js';
import { TheRevision } from '../the-revision.js';
import { MAX_SIGNATURE_BYTES, SIGNATURE_PART, signatureIn } from './signature-form.js';
import { loadSignatures, viewSignature } from './signature-views.js';
import { SignatureFields, SignatureQuery } from './signatures.schemas.js';
import { checkSignature, storeSignature } from './signing.js';

@Controller('api/v1/installables/:owner/:name/revisions/:version')
export class SignaturesController {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly scratch: Scratch,
  ) {}

  @Get('signature')
  @Access('read')
  @Does('Download a signature, for `gpg --verify`. The revision itself lists them all', 'application/pgp-signature')
  async download(
    @TheRevision() revision: Revision,
    @ValidQuery(SignatureQuery) { fingerprint }: SignatureQuery,
    @Res() response: Response,
  ): Promise<void> {
    const all = (await loadSignatures(this.db.manager, [revision.id])).map(viewSignature);
    const wanted = all.filter((signature) => signature.fingerprint === (fingerprint ?? signature.fingerprint));
    const chosen = wanted.find((signature) => signature.status === 'valid') ?? wanted[0];
    if (!chosen) {
      throw new ShedError('not-found', `${labelOf(revision)} is not signed${fingerprint ? ` by ${fingerprint}` : ''}.`);
    }
    response.type('application/pgp-signature').send(chosen.armored);
  }

  @Post('signatures')
  @Access('installable.publish')
  @Form(SignatureFields, { signature: SIGNATURE_PART })
  @Does('Add a signature over the stored archive', RevisionView, 201)
  async add(
    @TheCaller() caller: Caller,
    @TheRevision() target: Revision,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RevisionView> {
    const signature = await this.scratch.use(async (folder) => {
      const form = await receiveForm(response, { folder, fileFields: ['signature'], maxBytes: MAX_SIGNATURE_BYTES });
      return signatureIn(form.files.signature, validate(SignatureFields, form.fields).signature);
    });
    if (!signature) throw new ShedError('invalid-request', 'signature: is required.');
    return this.db.transaction(async (tx) => {
      const revision = refuseQuarantined(await lockRevision(tx, target));
      const open = (): Readable => this.blobs.stream(revision.sha256);
      await storeSignature(
        tx,
        caller,
        revision,
        await checkSignature(tx, caller, revision.installable, signature, open),
      );
      return viewRevision(tx, revision);
    });
  }
}
