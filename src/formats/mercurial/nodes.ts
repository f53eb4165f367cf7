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
const EMPTY_BLOCK = Buffer.concat([METADATA_MARK, METADATA_MARK]);
const NO_METADATA = Buffer.alloc(0);

export function shortId(node: string): string {
  return node.slice(0, 12);
}

export function hashNode(parent: string, text: Uint8Array): string {
  return startNode(parent).update(text).digest('hex');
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
