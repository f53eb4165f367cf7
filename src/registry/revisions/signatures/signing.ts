import type { Readable } from 'node:stream';
import { type EntityManager, In } from 'typeorm';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { type DetachedSignature, keyStatus, verifySignature } from '../../../formats/openpgp.js';
import { insertUnlessTaken } from '../../../platform/database/rows.js';
import type { Caller } from '../../access/caller.js';
import { RevisionSigned } from '../../events.js';
import type { Installable } from '../../installables/installable.entities.js';
import { GpgKey } from '../../keys/gpg-key.entity.js';
import { nameOf } from '../find-revision.js';
import type { Revision } from '../revision.entities.js';
import { Signature } from './signature.entity.js';

export interface CheckedSignature extends DetachedSignature {
  key: GpgKey;
}

/** Accepts a signature only by a valid key of the caller, of the controller, or of a group that has a grant. */
export async function checkSignature(
  db: EntityManager,
  caller: Caller,
  installable: Installable,
  signature: DetachedSignature,
  openArchive: () => Readable,
): Promise<CheckedSignature> {
  const groups = await db.query<{ name: string }[]>(
    'SELECT name FROM grants JOIN groups ON name = grantee WHERE installable_id = $1',
    [installable.id],
  );
  const signers = [
    ...new Set([
      installable.controller,
      ...groups.map((group) => group.name),
      ...(caller.kind === 'user' ? [caller.name] : []),
    ]),
  ];
  const keys = (await db.findBy(GpgKey, { owner: In(signers) }))
    .filter((key) => key.parts.some((part) => part.keyId === signature.keyId))
    .sort((left, right) => signers.indexOf(left.owner) - signers.indexOf(right.owner));
  const [key] = keys;
  if (!key) {
    throw new ShedError('invalid-signature', `The key ${signature.keyId} is not a key of ${signers.join(' or ')}.`);
  }
  // If several owners hold the key, one copy that is revoked or expired refuses the signature.
  const unusable = keys.map((held) => keyStatus(held.parts, signature.keyId)).find((status) => status !== 'valid');
  if (unusable) throw new ShedError('invalid-signature', `The key ${signature.keyId} is ${unusable}.`);
  await verifySignature(signature, key, openArchive());
  return { ...signature, key };
}

/** Stores a checked signature. A second signature by the same key changes nothing. */
export async function storeSignature(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  { key, keyId: issuer, armored, signedAt }: CheckedSignature,
): Promise<void> {
  const row = { revisionId: revision.id, keyId: key.id, issuer, armored, signedAt, addedBy: caller.name };
  if (await insertUnlessTaken(tx, Signature, row)) {
    RevisionSigned.emit(tx, caller, nameOf(revision), { fingerprint: key.fingerprint });
  }
}
