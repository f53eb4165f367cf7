/** A version as an OCI tag or a TRS id, which may hold only letters, digits, `.`, `_` and `-`. No two get one tag. */
import { sha256Of } from './files.js';

const MAX_TAG_LENGTH = 128;
// No escaped version starts like this, because x is no hex digit.
const HASHED = '__x';

/** As in Helm, `1.0+galaxy1` is `1.0_galaxy1`. A version with other marks gets a leading `_`, and those in hex. */
export function tagOf(version: string): string {
  if (/^[a-z0-9][a-z0-9.+-]*$/i.test(version)) return version.replaceAll('+', '_');
  const escaped = version.replace(/[^A-Za-z0-9.-]/gu, (mark) =>
    Buffer.from(mark).toString('hex').replace(/../g, '_$&'),
  );
  return escaped.length < MAX_TAG_LENGTH ? `_${escaped}` : HASHED + sha256Of(version);
}

export function isTag(text: string): boolean {
  return /^\w[\w.-]{0,127}$/.test(text);
}
