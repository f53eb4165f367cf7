/** Turns revisions whose hashes are right into rows, and checks what `hg verify` would: that they hang together. */
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { badPath, endangersClone } from '../../formats/archive/paths.js';
import { sha256Of } from '../../formats/files.js';
import { bytesOfPath, NULL_NODE, readChangeset, readManifest, splitFileText } from '../../formats/mercurial/nodes.js';
import { corrupt, describe, type Received } from '../../formats/mercurial/read-changegroup.js';
import type { BlobSource } from '../../platform/blobs/blob-store.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import type { Changeset, ChangesetFile } from '../../registry/revisions/history/changeset.entities.js';

type NewChangeset = Omit<Changeset, 'installableId' | 'revisionId'>;
type NewFile = Omit<ChangesetFile, 'installableId'>;
type ReceivedFile = Omit<NewFile, 'number'>;

export interface HeldHistory {
  changesets: readonly Pick<Changeset, 'node' | 'manifestNode'>[];
  files: readonly Pick<ChangesetFile, 'node' | 'path'>[];
}

export interface NewHistory {
  changesets: NewChangeset[];
  files: NewFile[];
  blobs: BlobSource[];
}

/** The files' contents go to `folder`, under their hashes. */
export async function receiveHistory(
  revisions: AsyncIterable<Received>,
  held: HeldHistory,
  folder: string,
): Promise<NewHistory> {
  const changesets: Received[] = [];
  const manifests = new Map<string, Received>();
  const files = new Map<string, ReceivedFile>();
  for await (const revision of revisions) {
    const { log, node, parent, secondParent, text } = revision;
    if (log.kind === 'file') {
      const { metadata, content } = splitFileText(text);
      const [sha256, size] = [sha256Of(content), content.length];
      await writeFile(join(folder, sha256), content);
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
  const blobs = used.map(({ sha256, size }) => ({ sha256, size, open: () => createReadStream(join(folder, sha256)) }));
  return { changesets: rows, files: used, blobs };
}

/** Changesets arrive in the order of their numbers. */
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
      series: number,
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

/** A file revision belongs to the first changeset that has it, whatever the sender says: no hash covers that. */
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
  { log, node, parent, secondParent }: Pick<Received, 'log' | 'node' | 'parent' | 'secondParent'>,
  isKnown: (node: string) => boolean,
): void {
  if (!isKnown(parent) || !isKnown(secondParent ?? NULL_NODE))
    throw corrupt(`lacks a parent of ${describe(log, node)}`);
}
