/** The server and the `shed` command both read public keys and check detached signatures with this module. */
import { Readable } from 'node:stream';
import * as openpgp from 'openpgp';
import { messageOf, ShedError } from './errors/shed-error.js';
import { Objection, packetList, type Packets, readBlocks, refusal, unsupportedKind } from './openpgp-packets.js';

const CLOCK_SKEW_MS = 10 * 60 * 1000;
// Given null for a date, the library checks no dates. Its types leave that out.
const ANY_TIME = null as never;
// The library tells these failures from its other objections only by their text.
const MISMATCH = /^(Signed digest did not match|Signature verification failed)$/;

// The library refuses secp256k1 for not being in OpenPGP's standard. gpg offers it, and it is not weak.
const CONFIG = { ...openpgp.config, rejectCurves: new Set<openpgp.enums.curve>() };

const NEW_KEY = 'Make another with `gpg --quick-generate-key "NAME <ADDRESS>" ed25519`, and add that.';
const DSA_KEY = 'a DSA key, whose signatures are no longer trusted';
const OTHER_KEY = 'with another key; the shed command takes it as --key';

// These limits are far above any real key. Checking a key is arithmetic on its numbers, once for each self-signature.
const MAX_NUMBER_BYTES: Partial<Record<string, number>> = { n: 2048, e: 8, p: 512, q: 32, g: 512, y: 512 };
const MAX_SELF_SIGNATURES = 200;
const MAX_SIGNERS = 10;

export const KEY_STATUSES = ['valid', 'expired', 'revoked'] as const;
export type KeyStatus = (typeof KEY_STATUSES)[number];

/** A part is the primary key or a subkey. A subkey ends no later than its primary key. */
export interface KeyPart {
  keyId: string;
  expiresAt: string | null;
  revoked: boolean;
}

export interface PublicKey {
  /** The fingerprint is in upper case, as gpg shows it. */
  fingerprint: string;
  armored: string;
  userIds: string[];
  /** The primary key comes first. */
  parts: KeyPart[];
}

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

/**
 * Reads one armoured key, without regard to this machine's clock. What an `earlier` copy says, a revocation above all,
 * is kept.
 */
export async function readPublicKey(armored: string, earlier?: string): Promise<PublicKey> {
  try {
    const [packets, ...others] = await splitKeys(Buffer.from(armored));
    if (!packets || others.length > 0) {
      const advice = 'Send the output of `gpg --armor --export FINGERPRINT`, for one key at a time.';
      throw new Objection(`it holds ${others.length + 1} keys, and must hold exactly one`, advice);
    }
    const given = keyOf(packets);
    const key = earlier ? await (await openpgp.readKey({ armoredKey: earlier })).update(given, ANY_TIME) : given;
    refuseCostly(key);
    return await describeKey(key);
  } catch (error) {
    throw refusal('invalid-key', 'The key cannot be used', error);
  }
}

/**
 * Reads every key of an export, armoured or binary, or says why it cannot be used. Photos and other people's signatures
 * are left out, because they can make a key too large to send.
 */
export async function readPublicKeys(content: Uint8Array): Promise<(PublicKey | ShedError)[]> {
  const all = await splitKeys(content).catch((error: unknown) => {
    throw refusal('invalid-key', 'The key cannot be used', error);
  });
  return Promise.all(
    all.map(async (packets) => {
      try {
        const key = keyOf(packets);
        key.users = key.users.filter(({ userID }) => userID !== null);
        for (const user of key.users) user.otherCertifications = [];
        return await describeKey(key);
      } catch (error) {
        const [first] = packets;
        const name = first instanceof openpgp.PublicKeyPacket ? ` ${first.getFingerprint().toUpperCase()}` : '';
        return refusal('invalid-key', `The key${name} cannot be used`, error);
      }
    }),
  );
}

async function splitKeys(content: Uint8Array): Promise<Packets[]> {
  const { publicKey, secretKey, secretSubkey } = openpgp.enums.packet;
  return (await readBlocks(content)).flatMap((packets) => {
    const tags = Array.from(packets, tagOf);
    if (tags.includes(secretKey) || tags.includes(secretSubkey)) {
      throw new Objection('it is a private key, which must stay with you');
    }
    const [first] = packets;
    if (first instanceof openpgp.SignaturePacket && first.signatureType === openpgp.enums.signature.keyRevocation) {
      throw new Objection('it is only a revocation certificate', 'Import it into gpg, and add the key again.');
    }
    if (tags[0] !== publicKey)
      throw new Objection(`it ${first ? 'is a signature, or only part of a key' : 'is empty'}`);
    const starts = tags.flatMap((tag, place) => (tag === publicKey ? place : []));
    return starts.map((start, place) => packetList(packets.slice(start, starts[place + 1])));
  });
}

function tagOf(packet: openpgp.AnyPacket): openpgp.enums.packet {
  return ((packet instanceof openpgp.UnparseablePacket ? packet : packet.constructor) as openpgp.UnparseablePacket).tag;
}

function keyOf(packets: Packets): openpgp.PublicKey {
  const [first] = packets;
  if (first instanceof openpgp.UnparseablePacket) throw new Objection(`it is ${unsupportedKind(first)}`, NEW_KEY);
  const key = new openpgp.PublicKey(packets);
  refuseCostly(key);
  const weakness = weaknessOf(key);
  if (weakness) throw new Objection(`it is ${weakness}`, NEW_KEY);
  return key;
}

async function describeKey(key: openpgp.Key): Promise<PublicKey> {
  const userIds = key.getUserIDs().map((id) => id.replaceAll('\0', ''));
  return { fingerprint: key.getFingerprint().toUpperCase(), armored: key.armor(), userIds, parts: await partsOf(key) };
}

/** Returns today's status of the part that has `keyId`, or else of the primary key. */
export function keyStatus(parts: readonly KeyPart[], keyId?: string): KeyStatus {
  const part = parts.find((candidate) => candidate.keyId === keyId) ?? parts[0];
  if (!part || part.revoked) return 'revoked';
  return hasExpired(part) ? 'expired' : 'valid';
}

export function hasExpired({ expiresAt }: KeyPart | Pick<DetachedSignature, 'expiresAt'>): boolean {
  return expiresAt !== null && new Date(expiresAt) <= new Date();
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
  if (signatureType === signature.text) throw new Objection('it was made in text mode', 'Sign with `--no-textmode`.');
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
  return `Sign ${OTHER_KEY}. If only a subkey is at fault, run \`gpg --quick-add-key ${fingerprint} ed25519 sign\`, and add the key again.`;
}

/** Words the refusal of a signing key that none of `owners` has, or that has ended. */
export function signerRefusal(keyId: string, owners: readonly string[], status?: KeyStatus): ShedError {
  const adding = `\`shed key add ${keyId}\``;
  const [cause, advice] = {
    unknown: [`not a key of ${[...new Set(owners)].join(' or ')}`, `Add it with ${adding}, or sign ${OTHER_KEY}.`],
    expired: ['expired', `Extend it in gpg and send the new date with ${adding}, or sign ${OTHER_KEY}.`],
    revoked: ['revoked', `Sign ${OTHER_KEY}.`],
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

export async function refusePostdatedKey({ armored }: PublicKey): Promise<void> {
  const own = selfSignaturesOf(await openpgp.readKey({ armoredKey: armored }));
  if (own.some(({ created }) => created && !isFuture(created))) return;
  const advice = 'Wait until its date, or set the clock of the machine that made it and make another.';
  throw new ShedError('invalid-key', 'The key is dated in the future.', [], advice);
}

function isFuture(date: Date): boolean {
  return date.getTime() > Date.now() + CLOCK_SKEW_MS;
}

function weaknessOf(part: openpgp.Key | openpgp.Subkey): string | undefined {
  const { algorithm, bits = 0 } = part.getAlgorithmInfo();
  if (CONFIG.rejectPublicKeyAlgorithms.has(part.keyPacket.algorithm)) return DSA_KEY;
  const isShort = algorithm.startsWith('rsa') && bits < CONFIG.minRSABits;
  return isShort ? `an RSA key of ${bits} bits, and fewer than 2048 are no longer trusted` : undefined;
}

function refuseCostly(key: openpgp.Key): void {
  const numbers = key.getKeys().flatMap(({ keyPacket }) => Object.entries(keyPacket.publicParams));
  if (numbers.some(([name, value]) => (value as Uint8Array).length > (MAX_NUMBER_BYTES[name] ?? Infinity))) {
    throw new Objection('its numbers are larger than those of any real key');
  }
  if (selfSignaturesOf(key).length > MAX_SELF_SIGNATURES) {
    const advice = 'Send the output of `gpg --armor --export-options export-minimal --export KEY`.';
    throw new Objection('it holds too many signatures of its own', advice);
  }
}

function selfSignaturesOf(key: openpgp.Key): openpgp.SignaturePacket[] {
  return [...key.toPacketList()]
    .filter((packet) => packet instanceof openpgp.SignaturePacket)
    .filter((packet) => packet.issuerKeyID.equals(key.getKeyID()));
}

async function partsOf(key: openpgp.Key): Promise<KeyPart[]> {
  const revoked = await key.isRevoked(undefined, undefined, ANY_TIME);
  if (!revoked) {
    await key.getPrimaryUser(ANY_TIME).catch((error: unknown) => {
      const advice = `Check \`cert-digest-algo\` and \`cert-notation\` in gpg.conf. ${NEW_KEY}`;
      throw messageOf(error).includes('self-signature') ? new Objection(messageOf(error), advice) : error;
    });
  }
  const expiry = await key.getExpirationTime();
  const parts = [describePart(key, [expiry], revoked)];
  for (const subkey of key.subkeys) {
    const subkeyRevoked = await subkey.isRevoked(undefined as never, key.keyPacket, ANY_TIME);
    parts.push(describePart(subkey, [expiry, await subkey.getExpirationTime(ANY_TIME)], revoked || subkeyRevoked));
  }
  return parts;
}

function describePart(
  part: openpgp.Key | openpgp.Subkey,
  expiries: (Date | number | null)[],
  revoked: boolean,
): KeyPart {
  const end = Math.min(...expiries.map((expiry) => Number(expiry ?? Infinity)));
  const expiresAt = end === Infinity ? null : new Date(end).toISOString();
  return { keyId: part.getKeyID().toHex().toUpperCase(), expiresAt, revoked };
}
