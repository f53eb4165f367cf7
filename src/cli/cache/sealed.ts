/** JSON below a line with its sha256, so that damage is noticed without a check of every field. */
import { sha256Of } from '../../formats/files.js';

const SEAL_LENGTH = 64;

export function sealed(value: unknown): Buffer {
  const json = JSON.stringify(value);
  const bytes = Buffer.alloc(SEAL_LENGTH + Buffer.byteLength(json) + 2, '\n');
  bytes.write(json, SEAL_LENGTH + 1);
  bytes.write(sha256Of(bytes.subarray(SEAL_LENGTH)));
  return bytes;
}

/** Undefined if the bytes are not as they were sealed. */
export function unsealed(bytes: Buffer): unknown {
  const body = bytes.subarray(SEAL_LENGTH);
  return sha256Of(body) === bytes.toString('latin1', 0, SEAL_LENGTH) ? JSON.parse(body.toString()) : undefined;
}
