/** Revisions whose hashes are right become rows here, after the check of `hg verify` that they hang together. */
import { badPath, endangersClone } from '../archive/paths.js';
import { ShedError } from '../errors/shed-error.js';
import { sha256Of } from '../files.js';
import { bytesOfPath, NULL_NODE, readChangeset, readManifest, splitFileText } from './nodes.js';
import { corrupt, describe, type Received } from './read-changegroup.js';

type Linked = Pick<Received, 'node' | 'parent' | 'secondParent'>;

interface NewChangeset extends Linked {
  number: number;
  text: Buffer;
  manifestNode: string;
  /** The manifest and its parents are null where an earlier changeset has the same manifest. */
  manifestParent: string | null;
  manifestSecondParent: string | null;
  manifest: Buffer | null;
}

interface ReceivedFile extends Linked {
  path: string;
  metadata: Buffer;
  sha256: string;
  size: number;
}

type NewFile = ReceivedFile & { number: number };

export interface HeldHistory {
  changesets: readonly Pick<NewChangeset, 'node' | 'manifestNode'>[];
  files: readonly Pick<NewFile, 'node' | 'path'>[];
}

export interface History {
  changesets: NewChangeset[];
  files: NewFile[];
}

/** Takes the content of each file revision, so that only one is in memory at a time. */
export type KeepContent = (sha256: string, content: Buffer) => unknown;

export async function receiveHistory(
  revisions: AsyncIterable<Received>,
  held: HeldHistory,
  keep: KeepContent,
): Promise<History> {
  const changesets: Received[] = [];
  const manifests = new Map<string, Received>();
  const files = new Map<string, ReceivedFile>();
  for await (const revision of revisions) {
    const { log, node, parent, secondParent, text } = revision;
    if (log.kind === 'file') {
      const { metadata, content } = splitFileText(text);
      const [sha256, size] = [sha256Of(content), content.length];
      await keep(sha256, content);
      files.set(node + log.path, { path: log.path, node, parent, secondParent, metadata, sha256, size });
    } else if (log.kind === 'manifest') manifests.set(node, revision);
    else changesets.push(revision);
  }

  const rows = numberChangesets(changesets, manifests, held);
  const used = linkFiles(rows, files, held);
  const unsafe = [...new Set(used.map(({ path }) => path))].filter((path) => endangersClone(String(bytesOfPath(path))));
  if (unsafe.length > 0) {
    throw ShedError.of(unsafe.map((path) => badPath(path, 'With this path, a clone could reach outside its folder.')));
  }
  return { changesets: rows, files: used };
}

/** Numbers the changesets in the order in which they arrived. */
function numberChangesets(
  received: readonly Received[],
  manifests: ReadonlyMap<string, Received>,
  held: HeldHistory,
): NewChangeset[] {
  const nodes = new Set([NULL_NODE, ...held.changesets.map(({ node }) => node)]);
  const manifestNodes = new Set([NULL_NODE, ...held.changesets.map(({ manifestNode }) => manifestNode)]);
  const rows: NewChangeset[] = [];
  for (const changeset of received) {
    const { log, node, parent, secondParent, text } = changeset;
    if (nodes.has(node)) continue;
    requireParents(changeset, (each) => nodes.has(each));
    const manifestNode = readChangeset(text)?.manifestNode;
    if (!manifestNode) throw corrupt(`has no readable text for ${describe(log, node)}`);
    const manifest = manifestNodes.has(manifestNode) ? null : manifests.get(manifestNode);
    if (manifest === undefined) throw corrupt(`lacks the manifest of ${describe(log, node)}`);
    if (manifest) requireParents(manifest, (each) => manifestNodes.has(each));

    const number = held.changesets.length + rows.length;
    rows.push({
      number,
      node,
      parent,
      secondParent,
      text,
      manifestNode,
      manifestParent: manifest?.parent ?? null,
      manifestSecondParent: manifest?.secondParent ?? null,
      manifest: manifest?.text ?? null,
    });
    nodes.add(node);
    manifestNodes.add(manifestNode);
  }
  return rows;
}

/** Links a file revision to the first changeset that has it, because no hash covers what the sender says of that. */
function linkFiles(
  changesets: readonly NewChangeset[],
  received: ReadonlyMap<string, ReceivedFile>,
  held: HeldHistory,
): NewFile[] {
  const known = new Set(held.files.map(({ node, path }) => node + path));
  const rows: NewFile[] = [];
  for (const { number, manifest, manifestNode } of changesets) {
    if (!manifest) continue;
    const entries = readManifest(manifest);
    const lines = manifest.toString('latin1').split('\n').length - 1;
    if (new Set(entries.map(({ path }) => path)).size !== lines) {
      throw corrupt(`has no readable text for ${describe({ kind: 'manifest' }, manifestNode)}`);
    }
    for (const { node, path } of entries.filter((entry) => !known.has(entry.node + entry.path))) {
      const [log, file] = [{ kind: 'file', path } as const, received.get(node + path)];
      if (!file) throw corrupt(`lacks ${describe(log, node)}`);
      requireParents({ ...file, log }, (each) => each === NULL_NODE || known.has(each + path));
      rows.push({ ...file, number });
      known.add(node + path);
    }
  }
  return rows;
}

function requireParents(
  { log, node, parent, secondParent }: Linked & Pick<Received, 'log'>,
  isKnown: (node: string) => boolean,
): void {
  if (!isKnown(parent) || !isKnown(secondParent ?? NULL_NODE))
    throw corrupt(`lacks a parent of ${describe(log, node)}`);
}
