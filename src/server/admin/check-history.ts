/** Works out every Mercurial node again, as `hg verify` would after a clone. */
import { hashFile, hashNode, NULL_NODE, readManifest, shortId } from '../../formats/mercurial/nodes.js';
import { forEachBlob } from '../../platform/blobs/blob-store.js';
import type { Inspection } from './damage.js';
import { rowsOf } from './tables.js';

interface FileRow {
  path: string;
  node: string;
  parent: string;
  /** In hex. */
  metadata: string;
  sha256: string;
  size: number;
}

interface Row {
  installable: string;
  node: string;
  parent: string;
  text: Buffer;
  manifestNode: string;
  manifestParent: string | null;
  manifest: Buffer | null;
  files: FileRow[];
}

const CHANGESETS = `
  SELECT i.owner || '/' || i.name AS installable, node, parent, text, manifest,
    manifest_node AS "manifestNode", manifest_parent AS "manifestParent",
    (SELECT coalesce(json_agg(file), '[]') FROM (
       SELECT path, node, parent, encode(metadata, 'hex') AS metadata, sha256, size FROM changeset_files f
       WHERE (f.installable_id, f.number) = (c.installable_id, c.number)) AS file) AS files
  FROM changesets c JOIN installables i ON i.id = installable_id ORDER BY installable_id, number`;

/** Returns the number of changesets. */
export async function checkHistories(inspection: Inspection): Promise<number> {
  let count = 0;
  let previous: Row | undefined;
  let fileNodes = new Set<string>();
  for await (const changeset of rowsOf<Row>(inspection.tx, CHANGESETS)) {
    count++;
    if (previous?.installable !== changeset.installable) [previous, fileNodes] = [undefined, new Set()];
    for (const { path, node } of changeset.files) fileNodes.add(node + path);
    const problems = [...problemsOf(changeset, previous, fileNodes), ...(await fileProblems(inspection, changeset))];
    const subject = `${changeset.installable}, changeset ${shortId(changeset.node)}`;
    for (const problem of problems) inspection.damage.push({ subject, problem });
    previous = changeset;
  }
  return count;
}

function* problemsOf(changeset: Row, previous: Row | undefined, fileNodes: Set<string>): Generator<string> {
  const { node, parent, text, manifest, manifestNode, manifestParent } = changeset;
  if (hashNode(parent, text) !== node) yield 'Its text does not give its id.';
  if (parent !== (previous?.node ?? NULL_NODE)) yield 'Its parent is not the changeset before it.';
  const expected = manifest ? hashNode(manifestParent ?? NULL_NODE, manifest) : (previous?.manifestNode ?? NULL_NODE);
  if (expected !== manifestNode || !text.toString('latin1').startsWith(manifestNode)) yield 'Its manifest has changed.';
  for (const entry of manifest ? readManifest(manifest) : []) {
    if (!fileNodes.has(entry.node + entry.path)) yield `${entry.path} is not in the history.`;
  }
}

async function fileProblems({ blobs, badBlobs }: Inspection, { files }: Row): Promise<string[]> {
  const problems: string[] = [];
  const readable = files.filter(({ sha256 }) => !badBlobs.has(sha256));
  await forEachBlob(readable, async ({ sha256 }) => {
    for (const file of readable.filter((other) => other.sha256 === sha256)) {
      let size = 0;
      const counted = (await blobs.open(sha256)).map((chunk: Buffer) => ((size += chunk.length), chunk));
      const { node, metadata } = await hashFile(file.parent, counted);
      if (node !== file.node || metadata.toString('hex') !== file.metadata || size !== file.size) {
        problems.push(`${file.path} does not give its node.`);
      }
    }
  });
  return problems.sort();
}
