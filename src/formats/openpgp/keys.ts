/** This module reads public keys, and says what has become of each of their parts. */
import * as openpgp from 'openpgp';
import { messageOf, ShedError } from '../errors/shed-error.js';
import { Objection, packetList, type Packets, readBlocks, refusal, tagOf, unsupportedKind } from './packets.js';

const CLOCK_SKEW_MS = 10 * 60 * 1000;
// Given null for a date, the library checks no dates. Its types leave that out.
export const ANY_TIME = null as never;

// The library refuses secp256k1 for not being in OpenPGP's standard. gpg offers it, and it is not weak.
export const CONFIG = { ...openpgp.config, rejectCurves: new Set<openpgp.enums.curve>() };

const NEW_KEY = 'Make another with `gpg --quick-generate-key "NAME <ADDRESS>" ed25519`, and add that.';
export const DSA_KEY = 'a DSA key, whose signatures are no longer trusted';

// These limits are far above any real key. Checking a key is arithmetic on its numbers, once for each self-signature.
const MAX_NUMBER_BYTES: Partial<Record<string, number>> = { n: 2048, e: 8, p: 512, q: 32, g: 512, y: 512 };
const MAX_SELF_SIGNATURES = 200;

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

export function hasExpired({ expiresAt }: { expiresAt: string | Date | null }): boolean {
  return expiresAt !== null && new Date(expiresAt) <= new Date();
}

export async function refusePostdatedKey({ armored }: PublicKey): Promise<void> {
  const own = selfSignaturesOf(await openpgp.readKey({ armoredKey: armored }));
  if (own.some(({ created }) => created && !isFuture(created))) return;
  const advice = 'Wait until its date, or set the clock of the machine that made it and make another.';
  throw new ShedError('invalid-key', 'The key is dated in the future.', [], advice);
}

export function isFuture(date: Date): boolean {
  return date.getTime() > Date.now() + CLOCK_SKEW_MS;
}

export function weaknessOf(part: openpgp.Key | openpgp.Subkey): string | undefined {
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

export function selfSignaturesOf(key: openpgp.Key): openpgp.SignaturePacket[] {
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
