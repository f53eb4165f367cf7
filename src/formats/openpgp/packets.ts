/** This module turns keys and signatures, as people export and paste them, into packets, and names what is unreadable. */
import * as openpgp from 'openpgp';
import { messageOf, ShedError } from '../errors/shed-error.js';
import { decodeText } from '../text.js';

export type Packets = openpgp.PacketList<openpgp.AnyPacket>;

// The library looks these up as an object's properties, although its types ask for a Map.
const ALLOWED_PACKETS = Object.fromEntries(
  [
    openpgp.PublicKeyPacket,
    openpgp.PublicSubkeyPacket,
    openpgp.SecretKeyPacket,
    openpgp.SecretSubkeyPacket,
    openpgp.UserIDPacket,
    openpgp.UserAttributePacket,
    openpgp.SignaturePacket,
  ].map((packet) => [packet.tag, packet]),
) as never;

/** An objection is a cause for refusing a key or signature, with what to do about it. */
export class Objection extends Error {
  constructor(
    cause: string,
    readonly advice?: string,
  ) {
    super(cause);
  }
}

/** Words an objection, or a failure of the library. Only a first line is shown, as later ones may name our files. */
export function refusal(code: 'invalid-key' | 'invalid-signature', opening: string, error: unknown): ShedError {
  const [cause = ''] = messageOf(error).split('\n');
  const advice = error instanceof Objection ? error.advice : undefined;
  return new ShedError(code, `${opening}: ${cause.replace(/\.$/, '')}.`, [], advice);
}

/** Returns the packets of each armoured block, or of the bytes if they are binary. */
export async function readBlocks(content: Uint8Array): Promise<Packets[]> {
  const text = decodeText(content)
    .text.replace(/\p{Cf}/gu, '')
    .replace(/[^\S\r\n]/g, ' ');
  const blocks = text.split(/(?=-----BEGIN PGP )/).filter((block) => block.startsWith('-----BEGIN PGP '));
  if (blocks.length > 0) return Promise.all(blocks.map((block) => packetsOf(unarmor(block))));
  if (/^(ssh-|ecdsa-sha2-|sk-)|-----BEGIN /.test(text)) throw new Objection('it is for SSH or X.509, not for OpenPGP');
  // The first bit of every packet is set, and a text may start in that way only with a byte-order mark.
  if ((content[0] ?? 0) >= 0x80 && (content[0] ?? 0) < 0xef) return [await packetsOf(content)];
  throw new Objection('it has no line that starts with "-----BEGIN PGP"');
}

async function packetsOf(bytes: Uint8Array): Promise<Packets> {
  try {
    return await openpgp.PacketList.fromBinary(bytes, ALLOWED_PACKETS);
  } catch (error) {
    if (!messageOf(error).startsWith('Packet not allowed')) throw error;
    throw new Objection('it is a signed or encrypted message');
  }
}

/** Reads armour despite what pasting does to it: indentation, other spaces, added or lost blank lines, joined lines. */
function unarmor(block: string): Uint8Array {
  const [begin = '', kind = ''] = /^-----BEGIN PGP ([A-Z ]{1,30})-----/.exec(block) ?? [];
  if (kind === 'SIGNED MESSAGE') throw new Objection('it is a signed message');
  const end = block.indexOf(`-----END PGP ${kind}-----`, begin.length);
  if (end === -1) throw new Objection('its last line, which starts with "-----END PGP", is missing');
  // Only header lines hold a colon. The checksum at the end is obsolete.
  const data = block
    .slice(begin.length, end)
    .split(/[\r\n]/)
    .filter((line) => !line.includes(':'))
    .join('')
    .replaceAll(' ', '')
    .replace(/=[\w+/]{4}$/, '');
  if (/[^A-Za-z\d+/=]/.test(data)) throw new Objection('it holds characters that armour never has');
  if (data === '') throw new Objection('it holds no data, or has lost its line breaks');
  return new Uint8Array(Buffer.from(data, 'base64'));
}

/** Says what kind of key is behind a key or signature packet that the library cannot parse. */
export function unsupportedKind(packet: openpgp.UnparseablePacket): string {
  const [version = 0] = packet.write();
  if (version === 5) return "in GnuPG's own format, version 5, which gpg uses for Ed448 and which is not supported";
  return version < 4 ? 'in the obsolete format of PGP 2' : 'of an algorithm or curve that is not supported';
}

export function packetList(packets: readonly openpgp.AnyPacket[]): Packets {
  const list = new openpgp.PacketList();
  for (const packet of packets) list.push(packet);
  return list;
}

export function tagOf(packet: openpgp.AnyPacket): openpgp.enums.packet {
  return ((packet instanceof openpgp.UnparseablePacket ? packet : packet.constructor) as openpgp.UnparseablePacket).tag;
}
