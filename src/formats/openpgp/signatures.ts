/** This module reads detached signatures, and checks them against a key. */
import { Readable } from 'node:stream';
import * as openpgp from 'openpgp';
import { messageOf, ShedError } from '../errors/shed-error.js';
import {
  ANY_TIME,
  CONFIG,
  DSA_KEY,
  isFuture,
  type KeyStatus,
  type PublicKey,
  selfSignaturesOf,
  weaknessOf,
} from './keys.js';
import { Objection, packetList, readBlocks, refusal, tagOf, unsupportedKind } from './packets.js';

// The library tells these failures from its other objections only by their text.
const MISMATCH = /^(Signed digest did not match|Signature verification failed)$/;
const NAMING_A_KEY = 'The shed command takes it as --key.';
const MAX_SIGNERS = 10;

export interface DetachedSignature {
  armored: string;
  keyId: string;
  signedAt: Date;
  /** The signature's own expiry is apart from that of its key. */
  expiresAt: Date | null;
  /** These came in the same file, which gpg writes if it is given several `local-user`s. */
  cosignatures?: DetachedSignature[];
}

export class WeakDigest extends ShedError {
  constructor(digest: string) {
    const advice = 'Sign again with `--digest-algo SHA512`, or remove `digest-algo` from gpg.conf.';
    super('invalid-signature', `The signature was made with ${digest}, which is too weak.`, [], advice);
  }
}

/** A mismatch shows that the signature was not made over these bytes. Other refusals say nothing of the bytes. */
export class SignatureMismatch extends ShedError {
  constructor(fingerprint: string) {
    super('invalid-signature', `The signature by ${fingerprint} does not fit the archive.`);
  }
}

/** Reads a detached signature, armoured or binary. Of several, those that cannot be used are passed over. */
export async function readSignature(content: Uint8Array): Promise<DetachedSignature> {
  const all = await readSignatures(content);
  const usable = all.flatMap((each) => (each instanceof ShedError ? [] : [[each.keyId, each] as const]));
  const [first, ...cosignatures] = new Map(usable).values();
  if (!first) throw all[0] as ShedError;
  return { ...first, ...(cosignatures.length > 0 && { cosignatures }) };
}

/** Returns each signature of a file, or why it cannot be used. There is at least one. */
export async function readSignatures(content: Uint8Array): Promise<(DetachedSignature | ShedError)[]> {
  const refuse = (error: unknown): ShedError =>
    error instanceof ShedError ? error : refusal('invalid-signature', 'This is not a usable detached signature', error);
  try {
    const packets = (await readBlocks(content)).flatMap((block) => [...block]);
    if (packets.some((packet) => tagOf(packet) !== openpgp.enums.packet.signature)) throw new Objection('it is a key');
    if (packets.length === 0 || packets.length > MAX_SIGNERS) {
      throw new Objection(`it holds ${packets.length} signatures, and must hold 1-${MAX_SIGNERS}`);
    }
    return packets.map((packet) => {
      try {
        return signatureOf(packet as openpgp.SignaturePacket | openpgp.UnparseablePacket);
      } catch (error) {
        return refuse(error);
      }
    });
  } catch (error) {
    throw refuse(error);
  }
}

function signatureOf(packet: openpgp.SignaturePacket | openpgp.UnparseablePacket): DetachedSignature {
  const { hash, publicKey, signature } = openpgp.enums;
  if (packet instanceof openpgp.UnparseablePacket) {
    throw new Objection(`its key is ${unsupportedKind(packet)}`, otherPartAdvice());
  }
  const { created, signatureType, publicKeyAlgorithm: algorithm, hashAlgorithm: digest } = packet;
  // A text signature would also fit an archive whose line endings were changed.
  if (signatureType === signature.text)
    throw new Objection('it was made in text mode', 'Give gpg the option `--no-textmode`.');
  if (signatureType !== signature.binary || !created || !algorithm || !digest) throw new Objection('it signs no file');
  if (CONFIG.rejectPublicKeyAlgorithms.has(algorithm)) throw new Objection(`it is by ${DSA_KEY}`, otherPartAdvice());
  if (
    CONFIG.rejectMessageHashAlgorithms.has(digest) ||
    (digest === hash.sha224 && algorithm === publicKey.eddsaLegacy)
  ) {
    throw new WeakDigest(openpgp.enums.read(hash, digest).toUpperCase());
  }
  const critical = packet.rawNotations.find((notation) => notation.critical);
  if (critical) {
    const advice = 'Remove the "!" from that `sig-notation` in gpg.conf, and sign again.';
    throw new Objection(`it has the critical notation ${critical.name}, which forbids ignoring it`, advice);
  }
  const expiry = packet.getExpirationTime();
  return {
    armored: new openpgp.Signature(packetList([packet]) as openpgp.PacketList<openpgp.SignaturePacket>).armor(),
    keyId: packet.issuerKeyID.toHex().toUpperCase(),
    signedAt: created,
    expiresAt: expiry === Infinity ? null : new Date(expiry),
  };
}

/** gpg signs with the newest subkey that can, so a new one takes the place of one that is refused. */
function otherPartAdvice(fingerprint = 'FINGERPRINT'): string {
  return `Sign with another key. ${NAMING_A_KEY} If only a subkey is at fault, run \`gpg --quick-add-key ${fingerprint} ed25519 sign\`, and add the key again.`;
}

/** Words the refusal of a signing key that none of `owners` has, or that has ended. */
export function signerRefusal(keyId: string, owners: readonly string[], status?: KeyStatus): ShedError {
  const otherwise = `or sign with another key. ${NAMING_A_KEY} To add a key, run \`shed key add ${keyId}\`.`;
  const [cause, advice] = {
    unknown: [`not a key of ${[...new Set(owners)].join(' or ')}`, `Add it to your GPG keys on the shed, ${otherwise}`],
    expired: ['expired', `Extend it in gpg and add it to the shed again, ${otherwise}`],
    revoked: ['revoked', `Sign with another key. ${NAMING_A_KEY}`],
  }[status === 'expired' || status === 'revoked' ? status : 'unknown'];
  return new ShedError('invalid-signature', `The key ${keyId} is ${cause ?? ''}.`, [], advice);
}

/**
 * Rejects unless the key signed these bytes and had the right to. No clock is read, so the verdict is the same on every
 * machine and day. `keyStatus` and `hasExpired` tell what has become of the two since.
 */
export async function verifySignature(signature: DetachedSignature, key: PublicKey, content: Readable): Promise<void> {
  try {
    const [packet] = (await openpgp.readSignature({ armoredSignature: signature.armored })).packets;
    const whole = await openpgp.readKey({ armoredKey: key.armored });
    const [part] = packet ? whole.getKeys(packet.issuerKeyID) : [];
    if (!packet || !part) throw new Error(`the key has no part ${signature.keyId}`);
    const message = await openpgp.createMessage({ binary: Readable.toWeb(content) as ReadableStream<Uint8Array> });
    await Promise.all([
      packet.verify(part.keyPacket, openpgp.enums.signature.binary, message.packets[0] as object, ANY_TIME, true),
      // The verdict comes only once the data has been read to its end.
      (message.getLiteralData() as ReadableStream<Uint8Array>).pipeTo(new WritableStream()),
    ]);
    await requireRightToSign(whole, part, signature.signedAt);
  } catch (error) {
    if (content.errored) throw content.errored;
    if (MISMATCH.test(messageOf(error))) throw new SignatureMismatch(key.fingerprint);
    throw refusal('invalid-signature', `The signature by ${key.fingerprint} cannot be accepted`, error);
  } finally {
    content.destroy();
  }
}

/**
 * Rejects unless the part was fit to sign when it did, or at a later self-signature. gpg exports only the newest of
 * those, so after an extension or a new address the key looks younger than what it signed.
 */
async function requireRightToSign(key: openpgp.Key, part: openpgp.Key | openpgp.Subkey, signedAt: Date): Promise<void> {
  if (part.getCreationTime() > signedAt) throw new Objection('it is older than its key');
  const weakness = weaknessOf(part);
  if (weakness) throw new Objection(`its subkey is ${weakness}`, otherPartAdvice(key.getFingerprint().toUpperCase()));
  const later = selfSignaturesOf(key).flatMap(({ created }) => (created && created > signedAt ? created : []));
  let objection: unknown;
  for (const date of [signedAt, ...later]) {
    try {
      await key.getSigningKey(part.getKeyID(), date, undefined, CONFIG);
      return;
    } catch (error) {
      objection = error;
    }
  }
  throw objection;
}

/** Refuses a signature from the future, which no honest one could replace. */
export function refusePostdated({ signedAt }: DetachedSignature): void {
  if (!isFuture(signedAt)) return;
  const detail = `The signature is dated ${signedAt.toISOString()}, which is in the future. Check the signer's clock.`;
  throw new ShedError('invalid-signature', detail, [], 'Set the clock, and sign again.');
}
