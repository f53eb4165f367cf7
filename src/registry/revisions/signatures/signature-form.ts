import { readFile, stat } from 'node:fs/promises';
import { atField, ShedError } from '../../../formats/errors/shed-error.js';
import { type DetachedSignature, readSignature } from '../../../formats/openpgp/index.js';

export const MAX_SIGNATURE_BYTES = 1024 * 1024;
export const SIGNATURE_PART = 'A detached OpenPGP signature over the archive, armoured or binary';

/** Reads a form's `signature`, which may be a file part or, if it is armoured, a text field. */
export async function signatureIn(
  file: string | undefined,
  text: string | undefined,
): Promise<DetachedSignature | undefined> {
  if (file === undefined) return text ? atField('signature', readSignature(Buffer.from(text))) : undefined;
  if ((await stat(file)).size > MAX_SIGNATURE_BYTES) {
    throw ShedError.at('signature', 'invalid-signature', 'The file is too large to be a detached signature.');
  }
  return atField('signature', readSignature(await readFile(file)));
}
