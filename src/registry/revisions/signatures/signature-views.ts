import { Any, type EntityManager } from 'typeorm';
import { keyStatus } from '../../../formats/openpgp.js';
import { Signature } from './signature.entity.js';
import type { SignatureView } from './signatures.schemas.js';

export function loadSignatures(db: EntityManager, revisionIds: readonly number[]): Promise<Signature[]> {
  return db.find(Signature, {
    where: { revisionId: Any(revisionIds) },
    relations: { key: true },
    order: { createdAt: 'ASC' },
  });
}

export function viewSignature({ key, issuer, signedAt, addedBy, armored }: Signature): SignatureView {
  const status = keyStatus(key.parts, issuer);
  return {
    fingerprint: key.fingerprint,
    signer: key.owner,
    status,
    signedAt: signedAt.toISOString(),
    addedBy,
    armored,
  };
}
