/** Mercurial's data model. A node is the 40 hex digits that identify one revision of anything. */
import { isUtf8 } from 'node:buffer';
import { createHash, type Hash } from 'node:crypto';
import { comparePaths } from '../files.js';
import { decodeText, storableText } from '../text.js';

export const NULL_NODE = '0'.repeat(40);

export interface ManifestEntry {
  path: string;
  node: string;
  executable: boolean;
  /** Only in imported history. */
  symlink?: true;
}

export interface ChangesetFields {
  manifestNode: string;
  user: string;
  date: Date;
  /** The paths that were added, changed or removed. */
  touchedPaths: readonly string[];
  message: string;
}

/** Opens and closes a file revision's metadata. Content that starts with it gets an empty block in front. */
const METADATA_MARK = Buffer.from('\x01\n');
const EMPTY_BLOCK = Buffer.concat([METADATA_MARK, METADATA_MARK]);
const NO_METADATA = Buffer.alloc(0);

/** No uploaded path holds it. */
const RAW_PATH_MARK = '\x01';

export function shortId(node: string): string {
  return node.slice(0, 12);
}

export function hashNode(parent: string, text: Uint8Array, secondParent?: string | null): string {
  return startNode(parent, secondParent).update(text).digest('hex');
}

/** A file's node, and the metadata that Mercurial stores, hashes and transfers in front of its content. */
export async function hashFile(
  parent: string,
  content: AsyncIterable<Uint8Array>,
): Promise<{ node: string; metadata: Buffer }> {
  const hash = startNode(parent);
  let head = Buffer.alloc(0);
  let metadata: Buffer | undefined;
  for await (const chunk of content) {
    if (metadata) {
      hash.update(chunk);
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < METADATA_MARK.length) continue;
    metadata = METADATA_MARK.equals(head.subarray(0, METADATA_MARK.length)) ? EMPTY_BLOCK : NO_METADATA;
    hash.update(metadata).update(head);
  }
  if (!metadata) hash.update(head);
  return { node: hash.digest('hex'), metadata: metadata ?? NO_METADATA };
}

/** Cuts a file revision's text into its metadata and the file's content. */
export function splitFileText(text: Buffer): { metadata: Buffer; content: Buffer } {
  const { length } = METADATA_MARK;
  const close = METADATA_MARK.equals(text.subarray(0, length)) ? text.indexOf(METADATA_MARK, length) : -1;
  const start = close === -1 ? 0 : close + length;
  return { metadata: Buffer.from(text.subarray(0, start)), content: text.subarray(start) };
}

/** To Mercurial a path is bytes. One that is not UTF-8 becomes a mark, then a character for each byte. */
export function pathFromBytes(bytes: Buffer): string {
  const text = bytes.toString();
  return isUtf8(bytes) && !text.startsWith(RAW_PATH_MARK) ? text : RAW_PATH_MARK + bytes.toString('latin1');
}

export function bytesOfPath(path: string): Buffer {
  return path.startsWith(RAW_PATH_MARK) ? Buffer.from(path.slice(1), 'latin1') : Buffer.from(path);
}

export function flagOf({ executable, symlink }: ManifestEntry): string {
  if (symlink) return 'l';
  return executable ? 'x' : '';
}

export function manifestText(entries: Iterable<ManifestEntry>): Buffer {
  const lines = Array.from(entries)
    .sort((left, right) => comparePaths(left.path, right.path))
    .map((entry) => `${entry.path}\0${entry.node}${flagOf(entry)}\n`);
  return Buffer.from(lines.join(''));
}

export function readManifest(text: Buffer): ManifestEntry[] {
  const lines = text.toString('latin1').matchAll(/([^\0]+)\0([0-9a-f]{40})(\w?)\n/gy);
  return Array.from(lines, ([, bytes = '', node = '', flag]) => {
    const path = pathFromBytes(Buffer.from(bytes, 'latin1'));
    return { path, node, executable: flag === 'x', ...(flag === 'l' && { symlink: true }) };
  });
}

/** The user and the message may be anything that people type. The date is in UTC. */
export function changesetText({ manifestNode, user, date, touchedPaths, message }: ChangesetFields): Buffer {
  const lines = [
    manifestNode,
    user.replace(/[\s\p{Cc}]+/gu, ' ').trim() || 'unknown',
    `${Math.floor(date.getTime() / 1000)} 0`,
  ];
  const paths = [...new Set(touchedPaths)].map(bytesOfPath).sort((left, right) => left.compare(right));
  const head = [...lines.map((line) => Buffer.from(line)), ...paths].flatMap((line) => [line, Buffer.from('\n')]);
  return Buffer.concat([...head, Buffer.from(`\n${normaliseMessage(message) || '(no message)'}`)]);
}

/** Undefined if the text is not a changeset's. Old clients wrote messages in any encoding. */
export function readChangeset(text: Buffer): Pick<ChangesetFields, 'manifestNode' | 'date' | 'message'> | undefined {
  const head = /^([0-9a-f]{40})\n[^\n]*\n(-?[\d.]+) [^\n]*\n(?:[^\n]+\n)*\n/.exec(text.toString('latin1'));
  const date = new Date(Number(head?.[2]) * 1000);
  if (!head?.[1] || Number.isNaN(date.getTime())) return undefined;
  return { manifestNode: head[1], date, message: storableText(decodeText(text.subarray(head[0].length)).text) };
}

/** As `hg commit` stores it, and without control characters, which `hg log` would pass to a terminal. */
function normaliseMessage(message: string): string {
  const lines = message.split(/\r\n?|\n/).map((line) => line.replace(/[^\P{Cc}\t]/gu, ' ').trimEnd());
  return lines.join('\n').replace(/^\n+/, '').trimEnd();
}

/** Both parents are hashed in byte order, so an absent one comes first. The text follows. */
export function startNode(parent: string, secondParent?: string | null): Hash {
  return createHash('sha1').update([parent, secondParent ?? NULL_NODE].sort().join(''), 'hex');
}
