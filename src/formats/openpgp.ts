/** The server and the `shed` command both read public keys and check detached signatures with this module. */
import { Readable } from 'node:stream';
import * as openpgp from 'openpgp';
import { messageOf, ShedError } from './errors/shed-error.js';
import { decodeText } from './text.js';

const CLOCK_SKEW_MS = 10 * 60 * 1000;
// gpg exports only the newest self-signature, so after an extension the key looks younger than what it signed.
const config = { allowInsecureVerificationWithReformattedKeys: true };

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

export interface DetachedSignature {
  armored: string;
  keyId: string;
  signedAt: Date;
}

/** Reads one armoured key. What an `earlier` copy says, a revocation above all, is kept. */
export async function readPublicKey(armored: string, earlier?: string): Promise<PublicKey> {
  try {
    const blocks = armored.match(/-----BEGIN\sPGP/g)?.length ?? 0;
    const [given, ...others] = await openpgp.readKeys({ armoredKeys: tidyArmor(armored) });
    if (!given || others.length > 0 || blocks > 1) throw new Error('it must hold exactly one key');
    if (given.isPrivate()) throw new Error('it is a private key, which must stay with you');
    refuseCostly(given);
    const key = earlier ? await (await openpgp.readKey({ armoredKey: earlier })).update(given, soon()) : given;
    refuseCostly(key);
    if (openpgp.config.rejectPublicKeyAlgorithms.has(key.keyPacket.algorithm)) {
      throw new Error('it is a DSA key, whose signatures are no longer trusted');
    }
    const userIds = key.getUserIDs().map((id) => id.replaceAll('\0', ''));
    return {
      fingerprint: key.getFingerprint().toUpperCase(),
      armored: key.armor(),
      userIds,
      parts: await partsOf(key),
    };
  } catch (error) {
    throw new ShedError('invalid-key', `The key cannot be read: ${messageOf(error)}.`);
  }
}

/** Returns today's status of the part that has `keyId`, or else of the primary key. */
export function keyStatus(parts: readonly KeyPart[], keyId?: string): KeyStatus {
  const part = parts.find((candidate) => candidate.keyId === keyId) ?? parts[0];
  if (!part || part.revoked) return 'revoked';
  return part.expiresAt !== null && new Date(part.expiresAt) <= new Date() ? 'expired' : 'valid';
}

/** Reads one detached signature, armoured or binary. */
export async function readSignature(content: Uint8Array): Promise<DetachedSignature> {
  try {
    const { text } = decodeText(content);
    const signature = /-----BEGIN\sPGP/.test(text)
      ? await openpgp.readSignature({ armoredSignature: tidyArmor(text) })
      : await openpgp.readSignature({ binarySignature: content });
    const [packet, ...others] = signature.packets;
    if (!packet?.created || others.length > 0) throw new Error('it must hold exactly one signature');
    // A text signature would also fit an archive whose line endings were changed.
    if (packet.signatureType !== openpgp.enums.signature.binary) throw new Error('it was made in text mode');
    return { armored: signature.armor(), keyId: packet.issuerKeyID.toHex().toUpperCase(), signedAt: packet.created };
  } catch (error) {
    throw new ShedError('invalid-signature', `This is not a usable detached signature: ${messageOf(error)}.`);
  }
}

/** Rejects unless the key signed these bytes while it was valid. `keyStatus` tells whether it still is. */
export async function verifySignature(signature: DetachedSignature, key: PublicKey, content: Readable): Promise<void> {
  try {
    const { data, signatures } = await openpgp.verify({
      message: await openpgp.createMessage({ binary: Readable.toWeb(content) as ReadableStream<Uint8Array> }),
      signature: await openpgp.readSignature({ armoredSignature: signature.armored }),
      verificationKeys: await openpgp.readKey({ armoredKey: key.armored }),
      format: 'binary',
      date: soon(),
      config,
    });
    // The verdict comes only once the data has been read to its end.
    await (data as ReadableStream<Uint8Array>).pipeTo(new WritableStream());
    if (!(await signatures[0]?.verified)) throw new Error('no signature was found');
  } catch (error) {
    if (content.errored) throw content.errored;
    const detail = `The signature by ${key.fingerprint} does not fit the archive: ${messageOf(error)}.`;
    throw new ShedError('invalid-signature', detail);
  } finally {
    content.destroy();
  }
}

/** Undoes what pasting does to armour: indentation, other spaces, added or lost blank lines, and joined lines. */
function tidyArmor(pasted: string): string {
  const text = pasted.replace(/\p{Cf}/gu, '').replace(/[^\S\r\n]/g, ' ');
  const begin = /-----BEGIN PGP ([A-Z ]{1,30})-----/.exec(text);
  if (!begin) throw new Error('it has no line that starts with "-----BEGIN PGP"');
  const end = text.indexOf(`-----END PGP ${begin[1] ?? ''}-----`, begin.index + begin[0].length);
  if (end === -1) throw new Error('its last line, which starts with "-----END PGP", is missing');
  const lines = text.slice(begin.index + begin[0].length, end).split(/[\r\n]/);
  // Only header lines hold a colon. The checksum at the end is obsolete.
  const data = lines
    .filter((line) => !line.includes(':'))
    .join('')
    .replaceAll(' ', '')
    .replace(/=[\w+/]{4}$/, '');
  if (/[^A-Za-z\d+/=]/.test(data)) throw new Error('it holds characters that armour never has');
  if (data === '') throw new Error('it holds no data, or has lost its line breaks');
  return [begin[0], '', data, begin[0].replace('BEGIN', 'END'), ''].join('\n');
}

function refuseCostly(key: openpgp.Key): void {
  const numbers = key.getKeys().flatMap(({ keyPacket }) => Object.entries(keyPacket.publicParams));
  if (numbers.some(([name, value]) => (value as Uint8Array).length > (MAX_NUMBER_BYTES[name] ?? Infinity))) {
    throw new Error('its numbers are larger than those of any real key');
  }
  const own = key
    .toPacketList()
    .filter((packet) => packet instanceof openpgp.SignaturePacket && packet.issuerKeyID.equals(key.getKeyID()));
  if (own.length > MAX_SELF_SIGNATURES) {
    throw new Error('it holds too many signatures of its own. Export it with `--export-options export-minimal`');
  }
}

function soon(): Date {
  return new Date(Date.now() + CLOCK_SKEW_MS);
}

async function partsOf(key: openpgp.Key): Promise<KeyPart[]> {
  const revoked = await key.isRevoked(undefined, undefined, soon());
  if (!revoked) await key.getPrimaryUser(soon());
  const expiry = await key.getExpirationTime();
  const parts = [describePart(key, [expiry], revoked)];
  for (const subkey of key.subkeys) {
    const subkeyRevoked = await subkey.isRevoked(undefined as never, key.keyPacket, soon());
    parts.push(describePart(subkey, [expiry, await subkey.getExpirationTime(soon())], revoked || subkeyRevoked));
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
