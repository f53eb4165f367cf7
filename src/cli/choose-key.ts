/** An address or a file may stand for several keys, of which `shed key add` sends the one that is meant. */
import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { ShedError } from '../formats/errors/shed-error.js';
import { keyStatus, type PublicKey, readPublicKeys } from '../formats/openpgp/index.js';
import { decodeText } from '../formats/text.js';
import { exportPublicKeys } from './gpg.js';

type Found = PublicKey | ShedError;

/** Returns the only key, or else the only valid one, with a line about each of the others. */
export async function chooseKey(source: string): Promise<{ armored: string; leftOut: string[] }> {
  const found = await keysAt(source);
  const readable = found.flatMap((key) => (key instanceof ShedError ? [] : key));
  const fitting = found.length === 1 ? readable : readable.filter(({ parts }) => keyStatus(parts) === 'valid');
  const [chosen] = fitting;
  if (chosen && fitting.length === 1) {
    const leftOut = found.filter((key) => key !== chosen);
    const hint = (key: Found): string => (key instanceof ShedError ? '' : ' To send it too, give its fingerprint.');
    return { armored: chosen.armored, leftOut: leftOut.map((key) => describe(key) + hint(key)) };
  }
  if (readable.length === 0) throw found[0] as ShedError;
  const count = `${found.length} keys, of which ${fitting.length === 0 ? 'none is' : `${fitting.length} are`} valid`;
  throw new ShedError(
    'invalid-key',
    `${nameOf(source)} stands for ${count}. ${found.map(describe).join(' ')}`,
    [],
    `${isKeyName(source) ? 'Add' : 'Import them into gpg, and add'} one at a time, with \`shed key add FINGERPRINT\`.`,
  );
}

async function keysAt(source: string): Promise<Found[]> {
  if (isKeyName(source)) return withAddress(source, await readPublicKeys(await exportPublicKeys(source)));
  const content = source === '-' ? await buffer(process.stdin) : await readFile(source);
  if (/BEGIN[\sA-Z]{1,20}PRIVATE\s+KEY/.test(decodeText(content).text)) {
    throw new ShedError('invalid-key', 'This is a private key. It was not sent, and must stay with you.');
  }
  return readPublicKeys(content).catch((error: unknown) => {
    if (!(error instanceof ShedError)) throw error;
    throw new ShedError(error.code, `${nameOf(source)}: ${error.message}`, [], error.advice);
  });
}

/** gpg matches any part of a user id, so for al@example.org it also finds the key of sal@example.org. */
function withAddress(address: string, keys: Found[]): Found[] {
  const hasAddress = (key: Found): boolean =>
    !(key instanceof ShedError) &&
    key.userIds.some((id) => (/<(.*)>/.exec(id)?.[1] ?? id).toLowerCase() === address.toLowerCase());
  return keys.some(hasAddress) ? keys.filter((key) => key instanceof ShedError || hasAddress(key)) : keys;
}

function isKeyName(source: string): boolean {
  return source !== '-' && (statSync(source, { throwIfNoEntry: false })?.isDirectory() ?? true);
}

function nameOf(source: string): string {
  return source === '-' ? 'Standard input' : source;
}

function describe(key: Found): string {
  if (key instanceof ShedError) return key.message;
  return `${key.fingerprint}, of ${key.userIds[0] ?? 'nobody'}, is ${keyStatus(key.parts)}.`;
}
