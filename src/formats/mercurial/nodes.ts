/** Mercurial's data model for a linear history. A node is the 40 hex digits that identify one revision of anything. */
import { createHash, type Hash } from 'node:crypto';
import { comparePaths } from '../files.js';

export const NULL_NODE = '0'.repeat(40);

export interface ManifestEntry {
  path: string;
  node: string;
  executable: boolean;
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

export function shortId(node: string): string {
  return node.slice(0, 12);
}

export function hashNode(parent: string, text: Uint8Array): string {
  return startNode(parent).update(text).digest('hex');
}

export async function fileNode(parent: string, content: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = startNode(parent);
  for await (const chunk of fileText(content)) hash.update(chunk);
  return hash.digest('hex');
}

/** A file's content as Mercurial stores, hashes and transfers it. */
export async function* fileText(content: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of content) {
    if (head === undefined) {
      yield chunk;
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < METADATA_MARK.length) continue;
    if (METADATA_MARK.equals(head.subarray(0, METADATA_MARK.length)))
      yield Buffer.concat([METADATA_MARK, METADATA_MARK]);
    yield head;
    head = undefined;
  }
  if (head?.length) yield head;
}

export function manifestText(entries: Iterable<ManifestEntry>): Buffer {
  const lines = Array.from(entries)
    .sort((left, right) => comparePaths(left.path, right.path))
    .map(({ path, node, executable }) => `${path}\0${node}${executable ? 'x' : ''}\n`);
  return Buffer.from(lines.join(''));
}

export function readManifest(text: Buffer): ManifestEntry[] {
  return Array.from(text.toString().matchAll(/([^\0]+)\0([0-9a-f]{40})(\w?)\n/gy), ([, path = '', node = '', flag]) => {
    return { path, node, executable: flag === 'x' };
  });
}

/** The user and the message may be anything that people type. The date is in UTC. */
export function changesetText({ manifestNode, user, date, touchedPaths, message }: ChangesetFields): Buffer {
  const lines = [
    manifestNode,
    user.replace(/[\s\p{Cc}]+/gu, ' ').trim() || 'unknown',
    `${Math.floor(date.getTime() / 1000)} 0`,
    ...[...new Set(touchedPaths)].sort(comparePaths),
    '',
    normaliseMessage(message) || '(no message)',
  ];
  return Buffer.from(lines.join('\n'));
}

/** As `hg commit` stores it, and without control characters, which `hg log` would pass to a terminal. */
function normaliseMessage(message: string): string {
  const lines = message.split(/\r\n?|\n/).map((line) => line.replace(/[^\P{Cc}\t]/gu, ' ').trimEnd());
  return lines.join('\n').replace(/^\n+/, '').trimEnd();
}

/** Both parents are hashed in byte order, so the absent one comes first. */
function startNode(parent: string): Hash {
  return createHash('sha1').update(NULL_NODE, 'hex').update(parent, 'hex');
}
