import { type EntityManager, In } from 'typeorm';
import { atField, ShedError } from '../../../formats/errors/shed-error.js';
import {
  type DetachedSignature,
  hasExpired,
  keyStatus,
  refusePostdated,
  signerRefusal,
  verifySignature,
} from '../../../formats/openpgp/index.js';
import type { BlobSource } from '../../../platform/blobs/blob-store.js';
import { putRow } from '../../../platform/database/rows.js';
import { slowStep } from '../../../platform/database/slow-steps.js';
import type { Caller } from '../../access/caller.js';
import { RevisionSigned } from '../../events.js';
import type { Installable } from '../../installables/installable.entities.js';
import { GpgKey } from '../../keys/gpg-key.entity.js';
import { nameOf } from '../find-revision.js';
import type { Revision } from '../revision.entities.js';
import { Signature } from './signature.entity.js';

export interface CheckedSignature extends DetachedSignature {
  key: GpgKey;
  cosignatures?: CheckedSignature[];
}

/** Checks who signed, and then reads the whole archive. Of several signers, one that may sign here is enough. */
export function checkSignature(...given: Parameters<typeof verify>): Promise<CheckedSignature> {
  return atField('signature', verify(...given));
}

async function verify(
  tx: EntityManager,
  caller: Caller,
  installable: Installable,
  { cosignatures = [], ...first }: DetachedSignature,
  archive: Pick<BlobSource, 'sha256' | 'open'>,
): Promise<CheckedSignature> {
  const signers = await signersOf(tx, caller, installable);
  const keys = await tx.findBy(GpgKey, { owner: In(signers) });
  const found = [first, ...cosignatures].map((signature) => withKey(signature, signers, keys));
  const accepted = found.flatMap((each) => (each instanceof ShedError ? [] : each));
  for (const signature of accepted) {
    const { key, keyId } = signature;
    refusePostdated(signature);
    if (hasExpired(signature)) {
      const detail = `The signature expired at ${signature.expiresAt?.toISOString() ?? ''}.`;
      throw new ShedError('invalid-signature', detail, [], "Sign again. gpg's `default-sig-expire` sets the expiry.");
    }
    await slowStep(tx, `verifying ${archive.sha256} with ${key.fingerprint} ${keyId}`, () =>
      verifySignature(signature, key, archive.open()),
    );
  }
  const [checked, ...others] = accepted;
  if (!checked) throw found[0] as ShedError;
  return { ...checked, cosignatures: others };
}

/** Names those whose keys may sign: the controller, the groups that have a grant, and the caller. */
async function signersOf(db: EntityManager, caller: Caller, installable: Installable): Promise<string[]> {
  const groups = await db.query<{ name: string }[]>(
    'SELECT name FROM grants JOIN groups ON name = grantee WHERE installable_id = $1',
    [installable.id],
  );
  return [
    installable.controller,
    ...groups.map((group) => group.name),
    ...(caller.kind === 'user' ? [caller.name] : []),
  ];
}

function withKey(signature: DetachedSignature, signers: string[], held: GpgKey[]): CheckedSignature | ShedError {
  const keys = held
    .filter((key) => key.parts.some((part) => part.keyId === signature.keyId))
    .sort((left, right) => signers.indexOf(left.owner) - signers.indexOf(right.owner));
  const [key] = keys;
  // If several owners hold the key, one copy that is revoked or expired refuses the signature.
  const unusable = keys.map(({ parts }) => keyStatus(parts, signature.keyId)).find((status) => status !== 'valid');
  return key && !unusable ? { ...signature, key, cosignatures: [] } : signerRefusal(signature.keyId, signers, unusable);
}

/** Stores checked signatures, unless those by the same keys stay, and returns whether it did. `tx` must hold the lock. */
export async function storeSignature(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  { cosignatures = [], ...first }: CheckedSignature,
): Promise<boolean> {
  let isStored = false;
  for (const signature of [first, ...cosignatures])
    isStored = (await storeOne(tx, caller, revision, signature)) || isStored;
  return isStored;
}

async function storeOne(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  signature: CheckedSignature,
): Promise<boolean> {
  const { key, keyId: issuer, armored, signedAt, expiresAt } = signature;
  const place = { revisionId: revision.id, keyId: key.id, issuer };
  if (!supersedes(signature, await tx.findOneBy(Signature, place))) return false;
  await putRow(tx, Signature, place, { armored, signedAt, expiresAt, addedBy: caller.name });
  RevisionSigned.emit(tx, caller, nameOf(revision), { fingerprint: key.fingerprint });
  return true;
}

/** Of two signatures by one key, one that has not expired wins, then the newer, then the one that lasts longer. */
export function supersedes(offered: DetachedSignature, stored: Signature | null): boolean {
  if (!stored) return true;
  if (hasExpired(offered) !== hasExpired(stored)) return hasExpired(stored);
  const lead = offered.signedAt.getTime() - stored.signedAt.getTime();
  return lead === 0 ? Number(offered.expiresAt ?? Infinity) > Number(stored.expiresAt ?? Infinity) : lead > 0;
}
