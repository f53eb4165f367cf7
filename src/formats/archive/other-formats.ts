/** What is sent in place of a tar archive is refused under its own name. */
import { ShedError } from '../errors/shed-error.js';
import { TAR_COMMAND } from './advice.js';

/** The patterns match the first bytes, in hexadecimal. */
const FORMATS = {
  'a zip file': /^504b(0304|0506|0708)/,
  'a 7z file': /^377abcaf271c/,
  'a RAR file': /^526172211a07/,
  'a cpio file': /^(30373037303[127]|c771|71c7)/,
  'compressed with zstd': /^(28b52ffd|5.2a4d18)/,
  'compressed with lz4': /^04224d18/,
  'compressed with lzip': /^4c5a495001/,
  'compressed with lzma': /^5d0000/,
  'compressed with `compress`': /^1f9d/,
  // These are found only inside another compression.
  'compressed with gzip': /^1f8b/,
  'compressed with bzip2': /^425a683[1-9]/,
  'compressed with xz': /^fd377a585a00/,
};

/** The bytes are an archive or compressed, but in a format that the shed does not read. */
export class OtherFormat extends ShedError {
  constructor(detail: string) {
    super('invalid-archive', detail, [], `Unpack it, and pack its files with ${TAR_COMMAND}.`);
  }
}

/** `start` is what stands in place of the first header, after any decompression. */
export function notATar(start: Buffer, compression: string | undefined): ShedError {
  const [format] = Object.entries(FORMATS).find(([, magic]) => magic.test(start.toString('hex', 0, 6))) ?? [];
  if (compression !== undefined) {
    return new OtherFormat(
      `This is not a tar archive: it is compressed with ${compression}, and what it holds is ${format ?? 'one file of another kind'}.`,
    );
  }
  if (format !== undefined) return new OtherFormat(`This is not a tar archive: it is ${format}.`);
  const advice = `Publish the folder that holds the files, or pack it with ${TAR_COMMAND}.`;
  return new ShedError('invalid-archive', 'This is not a tar archive.', [], advice);
}
