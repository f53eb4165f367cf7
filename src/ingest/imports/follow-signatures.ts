import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import {
  keyStatus,
  readPublicKey,
  readSignature,
  refusePostdated,
  verifySignature,
} from '../../formats/openpgp/index.js';
import { GpgKey } from '../../registry/keys/gpg-key.entity.js';
import { labelOf, lockRevision } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { Signature } from '../../registry/revisions/signatures/signature.entity.js';
import { storeSignature, supersedes } from '../../registry/revisions/signatures/signing.js';
import type { RemoteSignature } from './readers/shed-reader.js';
import { OPERATOR, type Workshop } from './workshop.js';

/**
 * Verifies and stores the remote's signatures. Their keys go to the installable's owner, because the signer's name may
 * be someone else's on this shed.
 */
export async function followSignatures(
  { db, blobs, keys }: Workshop,
  revision: Revision,
  signatures: readonly RemoteSignature[],
): Promise<{ changed: boolean; warnings: Warning[] }> {
  const { owner } = revision.installable;

  const result = { changed: false, warnings: [] as Warning[] };

  async function follow({ armored, key: { armoredKey, revoked } }: RemoteSignature): Promise<void> {
    const [signature, given] = [await readSignature(Buffer.from(armored)), await readPublicKey(armoredKey)];
    const { fingerprint } = given;
    const known = await db.manager.findOneBy(GpgKey, { owner, fingerprint });
    const place = { revisionId: revision.id, keyId: known?.id ?? 0, issuer: signature.keyId };
    const isNew = supersedes(signature, await db.manager.findOneBy(Signature, place));
    const followKey = async (): Promise<void> => {
      const keyChanged = !known || (await readPublicKey(armoredKey, known.armored)).armored !== known.armored;
      const newlyRevoked = revoked && (!known || keyStatus(known.parts) !== 'revoked');
      if (keyChanged) await keys.add(OPERATOR, owner, armoredKey);
      if (newlyRevoked) await keys.revoke(OPERATOR, owner, fingerprint);
      result.changed ||= keyChanged || newlyRevoked;
    };

    // A known key comes first, so that its revocation arrives even beside a signature that is refused.
    if (known) await followKey();
    if (!isNew) return;
    refusePostdated(signature);
    await verifySignature(signature, given, blobs.stream(revision.sha256));
    if (!known) await followKey();
    const key = await db.manager.findOneByOrFail(GpgKey, { owner, fingerprint });
    const isStored = await db.write(OPERATOR, async (tx) =>
      storeSignature(tx, OPERATOR, await lockRevision(tx, revision), { ...signature, key, cosignatures: [] }),
    );
    result.changed ||= isStored;
  }

  for (const signature of signatures) {
    await follow(signature).catch((error: unknown) => {
      if (!(error instanceof ShedError && ['invalid-signature', 'invalid-key'].includes(error.code))) throw error;
      result.warnings.push({ code: 'signature-not-stored', message: `${labelOf(revision)}: ${error.message}` });
    });
  }
  return result;
}
