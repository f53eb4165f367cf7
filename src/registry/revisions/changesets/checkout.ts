/** These functions read a changeset's files back from the stored history. */
import type { EntityManager } from 'typeorm';
import type { IndexedFile } from '../../../formats/files.js';
import { type ManifestEntry, readManifest } from '../../../formats/mercurial/nodes.js';
import { ChangesetFile } from './changeset.entities.js';

/** Returns a changeset's manifest, which is stored with the first changeset that had it. */
export async function manifestOf(db: EntityManager, installableId: number, number: number): Promise<ManifestEntry[]> {
  const [first] = await db.query<{ manifest: Buffer }[]>(
    `SELECT first.manifest FROM changesets first JOIN changesets wanted USING (installable_id, manifest_node)
     WHERE installable_id = $1 AND wanted.number = $2 AND first.manifest IS NOT NULL LIMIT 1`,
    [installableId, number],
  );
  return first ? readManifest(first.manifest) : [];
}

/** Returns the files that a clone checks out. The blob of a symbolic link holds the path that it points to. */
export async function checkedOutFiles(
  db: EntityManager,
  installableId: number,
  number: number,
): Promise<(IndexedFile & Pick<ManifestEntry, 'symlink'>)[]> {
  const stored = await db.findBy(ChangesetFile, { installableId });
  const blobs = new Map(stored.map((file) => [file.node + file.path, file]));
  return (await manifestOf(db, installableId, number)).map(({ node, ...entry }) => {
    const { sha256, size } = blobs.get(node + entry.path) as ChangesetFile;
    return { ...entry, sha256, size };
  });
}
