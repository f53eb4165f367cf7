/**
 * This module walks a tar stream, and has `tar` decode only the headers. That library's Parser decompresses again
 * whatever looks compressed, and garbles a long name that holds a newline or is split between two chunks.
 */
import { Header } from 'tar';
import { ShedError } from '../errors/shed-error.js';
import { ByteReader } from './byte-reader.js';
import { notATar } from './other-formats.js';

export const BLOCK = 512;
const MAX_EXTENSION_BYTES = 1024 * 1024;
const MAX_TRAILING_BLOCKS = 32 * 1024;

export interface TarEntry {
  path: string;
  type: Header['type'];
  size: number;
  mode: number;
  linkTarget: string;
  /** The body must be read to its end before the next entry is asked for. */
  body: AsyncIterable<Buffer>;
}

/** Extensions are what pax and GNU headers say about the entry that follows them. */
type Extensions = Map<string, string>;

/** `compression` names what the source was decoded from, for the refusal of what is no tar. */
export async function* tarEntries(source: AsyncIterable<Buffer>, compression?: string): AsyncGenerator<TarEntry> {
  const input = new ByteReader(source);
  try {
    let extensions: Extensions = new Map();
    for (let first = true; ; first = false) {
      const block = await input.read(BLOCK);
      const header = decodeHeader(block, extensions.get('path'));
      if (header?.nullBlock) break;
      if (!header?.cksumValid) {
        if (first) throw notATar(block, compression);
        throw block.length < BLOCK ? cutShort() : invalid('The tar archive is damaged: a header is not valid.');
      }
      if (await readExtension(input, header, extensions)) continue;
      yield entryOf(input, header, extensions);
      extensions = new Map();
    }
    await readPadding(input);
  } finally {
    await input.close();
  }
}

function decodeHeader(block: Buffer, longPath?: string): Header | undefined {
  try {
    // Without the long path, a name that was cut off at a slash would pass for a folder.
    return new Header(block, 0, { path: longPath });
  } catch {
    return undefined;
  }
}

function entryOf(input: ByteReader, header: Header, extensions: Extensions): TarEntry {
  const path = extensions.get('GNU.sparse.name') ?? extensions.get('path') ?? header.path ?? '';
  const sparse = [...extensions.keys()].some((key) => key.startsWith('GNU.sparse.'));
  const type = sparse ? 'SparseFile' : header.type;
  const size = Number(extensions.get('size') ?? header.size ?? 0);
  if (!Number.isSafeInteger(size) || size < 0) throw invalid('The tar archive is damaged: a size is not valid.');
  const linkTarget = extensions.get('linkpath') ?? header.linkpath ?? '';
  return { path, type, size, mode: header.mode ?? 0, linkTarget, body: readBody(input, size) };
}

async function* readBody(input: ByteReader, size: number): AsyncGenerator<Buffer> {
  let received = 0;
  for await (const piece of input.stream(size)) {
    received += piece.length;
    yield piece;
  }
  if (received < size) throw cutShort();
  await input.read(paddingAfter(size));
}

export function paddingAfter(size: number): number {
  return (BLOCK - (size % BLOCK)) % BLOCK;
}

/** Returns whether the header was an extension, and not an entry. */
async function readExtension(input: ByteReader, header: Header, extensions: Extensions): Promise<boolean> {
  if (!['x', 'X', 'g', 'L', 'K', 'V'].includes(header.typeKey)) return false;
  const size = header.size ?? 0;
  if (size > MAX_EXTENSION_BYTES) throw invalid('The tar archive has an extended header of more than 1 MiB.');
  const body = (await input.read(size + paddingAfter(size))).subarray(0, size);
  if (body.length < size) throw cutShort();
  const name = body.toString().split('\0')[0] ?? '';
  if (header.type === 'NextFileHasLongPath') extensions.set('path', name);
  if (header.type === 'NextFileHasLongLinkpath') extensions.set('linkpath', name);
  if (header.type === 'ExtendedHeader' || header.type === 'OldExtendedHeader') readPaxRecords(body, extensions);
  return true;
}

/** Reads pax records, each of which is `LENGTH KEY=VALUE\n`. */
function readPaxRecords(body: Buffer, extensions: Extensions): void {
  for (let start = 0; start < body.length && body[start] !== 0;) {
    const length = Number.parseInt(body.toString('latin1', start, start + 10), 10);
    const [, key, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(body.toString('utf8', start, start + length)) ?? [];
    if (key === undefined || value === undefined) {
      throw invalid('The tar archive is damaged: an extended header is not valid.');
    }
    if (/^(path|linkpath|size|GNU\.sparse\.(name|size|major))$/.test(key)) extensions.set(key, value);
    start += length;
  }
}

/** Reads on to the end, where the compressor's checksum is, and makes sure that no files are hidden on the way. */
async function readPadding(input: ByteReader): Promise<void> {
  for (let count = 0; ; count++) {
    const block = await input.read(BLOCK);
    if (block.length < BLOCK) return;
    if (count > MAX_TRAILING_BLOCKS || decodeHeader(block)?.cksumValid) {
      throw invalid('More data follows the end of the tar archive. Were two archives joined?');
    }
  }
}

function cutShort(): ShedError {
  return invalid('The tar archive is cut short.');
}

function invalid(detail: string): ShedError {
  return new ShedError('invalid-archive', detail);
}
