import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface DecodedText {
  /** Without a byte-order mark. Line ends are as they were. */
  text: string;
  encoding: string;
  /** The bytes are not Unicode and do not say what they are, so the encoding is a guess. */
  assumed: boolean;
}

// UTF-32LE comes before UTF-16LE, whose mark is a prefix of it.
const BYTE_ORDER_MARKS = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

const SNIFFED_BYTES = 8000;
const CODE_PAGE = 'windows-1252';

export function decodeText(bytes: Uint8Array): DecodedText {
  const known = wideEncodingOf(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  return known
    ? { text: decodeAs(bytes, known), encoding: known, assumed: false }
    : { ...guessText(bytes), assumed: true };
}

/** One byte pasted from elsewhere must not garble the rest of a file that is mostly UTF-8. */
function guessText(bytes: Uint8Array): Omit<DecodedText, 'assumed'> {
  let lead = 0;
  const mixed = decodeAs(bytes, 'latin1').replace(/[\x80-\xff]+/g, (run) => {
    const part = Buffer.from(run, 'latin1');
    lead += isUtf8(part) ? 1 : -1;
    return isUtf8(part) ? part.toString() : decodeAs(part, CODE_PAGE);
  });
  if (lead < 0) return { text: decodeAs(bytes, CODE_PAGE), encoding: CODE_PAGE };
  return { text: mixed.replace(/^\uFEFF/, ''), encoding: `utf-8 mixed with ${CODE_PAGE}` };
}

export function decodeAs(bytes: Uint8Array, encoding: string): string {
  return iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength), encoding);
}

/** Text in any encoding holds no NUL character. As in git, only the start of a file is looked at. */
export function isBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const encoding = wideEncodingOf(head);
  return encoding === undefined ? head.includes(0) : decodeAs(head, encoding).includes('\0');
}

/** UTF-16 or UTF-32 by its mark, or unmarked UTF-16 that is mostly ASCII. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked[0];
  const head = bytes.subarray(0, SNIFFED_BYTES);
  if (!head.includes(0) || bytes.length % 2 !== 0) return undefined;
  return ['utf-16le', 'utf-16be'].find((encoding) => {
    const text = decodeAs(head, encoding);
    return !/[^\P{Cc}\t\r\n]/u.test(text) && text.replace(/[^\t\r\n -~]/g, '').length > text.length / 2;
  });
}

/** Replaces what PostgreSQL cannot store: NUL, and half of a surrogate pair. */
export function storableText(text: string): string {
  return text.replace(/[\0\p{Cs}]/gu, '\uFFFD');
}

/** At most `length` UTF-16 units, without cutting a character in two. */
export function clipped(text: string, length: number): string {
  return storableText(text.slice(0, length).replace(/\p{Cs}$/u, ''));
}

/** A copy of a JSON value in which every text is storable. */
export function storable<Value>(value: Value): Value {
  return JSON.parse(
    JSON.stringify(value, (_, part: unknown) => (typeof part === 'string' ? storableText(part) : part)),
  ) as Value;
}
