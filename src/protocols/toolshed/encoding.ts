/** Galaxy and the Tool Shed exchange some values in an envelope: `<HMAC-SHA1>:<payload>`, both in hex. */
import { createHmac } from 'node:crypto';
import { ShedError } from '../../formats/errors/shed-error.js';

// The key is a constant of the protocol, known to all. The HMAC detects damage and proves nothing.
const PUBLIC_KEY = 'ToolShedAndGalaxyMustHaveThisSameKey';

export function encode(value: object | string): string {
  const payload = Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));
  return `${createHmac('sha1', PUBLIC_KEY).update(payload).digest('hex')}:${payload.toString('hex')}`;
}

export function decode(encoded: string): string {
  const text = Buffer.from(encoded.slice(encoded.indexOf(':') + 1), 'hex').toString();
  if (encode(text) === encoded.toLowerCase()) return text;
  throw new ShedError('invalid-request', 'encoded_str: is damaged, or not in the encoding of the Tool Shed.');
}
