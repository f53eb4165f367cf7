import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { ShedError } from '../../../formats/errors/shed-error.js';
import type { DetachedSignature } from '../../../formats/openpgp/index.js';
import { BlobStore } from '../../../platform/blobs/blob-store.js';
import { Database } from '../../../platform/database/database.js';
import type { Caller } from '../../access/caller.js';
import { labelOf, lockRevision, refuseQuarantined } from '../find-revision.js';
import { viewRevision } from '../revision-views.js';
import { Revision } from '../revision.entities.js';
import { RevisionView } from '../revisions.schemas.js';
import { loadSignatures, viewSignature } from './signature-views.js';
import { SignatureView } from './signatures.schemas.js';
import { checkSignature, storeSignature } from './signing.js';

@Injectable()
export class SignaturesService {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
  ) {}

  /** Returns the first signature by that key, or by any key. One that is still valid is preferred. */
  async find(revision: Revision, fingerprint: string | undefined): Promise<SignatureView> {
    const all = (await loadSignatures(this.db.manager, [revision.id])).map(viewSignature);
    const wanted = all.filter((signature) => signature.fingerprint === (fingerprint ?? signature.fingerprint));
    const chosen = wanted.find((signature) => signature.status === 'valid') ?? wanted[0];
    if (!chosen) {
      throw new ShedError('not-found', `${labelOf(revision)} is not signed${fingerprint ? ` by ${fingerprint}` : ''}.`);
    }
    return chosen;
  }

  add(
    caller: Caller,
    target: Revision,
    signature: DetachedSignature,
  ): Promise<{ revision: RevisionView; isStored: boolean }> {
    return this.db.write(caller, async (tx) => {
      const revision = refuseQuarantined(await lockRevision(tx, target));
      const archive = { sha256: revision.sha256, open: (): Readable => this.blobs.stream(revision.sha256) };
      const checked = await checkSignature(tx, caller, revision.installable, signature, archive);
      const isStored = await storeSignature(tx, caller, revision, checked);
      return { revision: await viewRevision(tx, revision), isStored };
    });
  }
}
