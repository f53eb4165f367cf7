import { Any, type EntityManager } from 'typeorm';
import { hasExpired, keyStatus } from '../../../formats/openpgp/index.js';
import { Signature } from './signature.entity.js';
import type { SignatureView } from './signatures.schemas.js';

export function loadSignatures(db: EntityManager, revisionIds: readonly number[]): Promise<Signature[]> {
  return db.find(Signature, {
    where: { revisionId: Any(revisionIds) },
    relations: { key: true },
    order: { createdAt: 'ASC' },
  });
}

export function viewSignature({ key, issuer, signedAt, expiresAt, addedBy, armored }: Signature): SignatureView {
  const [ofKey, signatureExpired] = [keyStatus(key.parts, issuer), hasExpired({ expiresAt })];
  return {
    fingerprint: key.fingerprint,
    signer: key.owner,
    status: ofKey === 'valid' && signatureExpired ? 'expired' : ofKey,
    signatureExpired,
    signedAt: signedAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
    addedBy,
    armored,
  };
}
