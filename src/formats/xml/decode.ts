import iconv from 'iconv-lite';
import { decodeAs, decodeText, wideEncodingOf, type DecodedText } from '../text.js';

const DECLARED_ENCODING = /^(<\?xml\s[^>]*?\bencoding\s*=\s*["'])([\w.:-]+)/;
const DECLARATION_BYTES = 200;

/** A byte-order mark wins over the declaration, and so do bytes that cannot be what it declares. */
export function decodeXml(bytes: Buffer): DecodedText {
  const declared = DECLARED_ENCODING.exec(bytes.toString('latin1', 0, DECLARATION_BYTES))?.[2]?.toLowerCase();
  if (
    declared &&
    !wideEncodingOf(bytes) &&
    !/^(utf|ucs|(us-)?ascii)/.test(declared) &&
    iconv.encodingExists(declared)
  ) {
    const text = decodeAs(bytes, declared);
    if (text.startsWith('<?xml')) return { text, encoding: declared, assumed: false };
  }
  return decodeText(bytes);
}

/** The document as UTF-8, with a declaration that agrees. */
export function encodeXml(text: string): Buffer {
  return Buffer.from(
    text.replace(DECLARED_ENCODING, (all, start: string, name) => (name === 'utf-8' ? all : `${start}UTF-8`)),
  );
}
