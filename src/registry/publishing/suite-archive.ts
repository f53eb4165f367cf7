import { createWriteStream } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { EntityManager } from 'typeorm';
import { type PackableFile, packArchive } from '../../formats/archive/pack.js';
import type { InstallableName } from '../../formats/names.js';
import { SUITE_MANIFEST_PATH, writeSuiteManifest } from '../../formats/suite-manifest.js';
import { blobOf, blobOfFile, type BlobSource, type BlobStore } from '../../platform/blobs/blob-store.js';
import { loadRevisions, nameOf } from '../revisions/find-revision.js';
import { loadPins, pinnedIds } from '../revisions/revision-views.js';
import { Pin, Revision, RevisionFile } from '../revisions/revision.entities.js';
import { Signature } from '../revisions/signatures/signature.entity.js';
import type { FileSource, Package } from './upload.js';

/** Builds a suite's stored archive from its uploaded files and a manifest of its members. */
export async function sealSuite(
  suite: InstallableName,
  uploaded: readonly FileSource[],
  members: readonly Revision[],
  folder: string,
): Promise<Package> {
  const manifest = writeSuiteManifest(
    suite,
    members.map((member) => ({ ...nameOf(member), sha256: member.sha256 })),
  );
  const files = [...uploaded, { ...blobOf(manifest), path: SUITE_MANIFEST_PATH, executable: false }];
  return { archive: await packInto(folder, files), extension: '.tar.gz', files };
}

export async function packInto(folder: string, files: readonly PackableFile[]): Promise<BlobSource> {
  const path = join(await mkdtemp(join(folder, 'packed-')), 'archive');
  await pipeline(packArchive(files), createWriteStream(path));
  return blobOfFile(path);
}

/** Returns a revision's files, without the manifest that the shed adds to a suite. */
export async function uploadedFiles(db: EntityManager, { id, installable }: Revision): Promise<RevisionFile[]> {
  const files = await db.find(RevisionFile, { where: { revisionId: id }, order: { path: 'ASC' } });
  return files.filter(({ path }) => installable.type !== 'suite' || path !== SUITE_MANIFEST_PATH);
}

export async function uploadedSources(db: EntityManager, blobs: BlobStore, revision: Revision): Promise<FileSource[]> {
  return (await uploadedFiles(db, revision)).map(({ path, sha256, size, executable }) => {
    return { path, sha256, size, executable, open: () => blobs.stream(sha256) };
  });
}

/**
 * Rewrites the manifests of the suites that pin a revision, because making it public may have changed its version.
 * Those suites are all still private. Their signatures cover the old archives, and so are removed.
 */
export async function resealSuitesOf(
  tx: EntityManager,
  blobs: BlobStore,
  pinnedId: number,
  folder: string,
): Promise<void> {
  const pins = await tx.findBy(Pin, { pinnedId, kind: 'member' });
  for (const suite of await loadRevisions(
    tx,
    pins.map((pin) => pin.revisionId),
  )) {
    await tx.query('SELECT 1 FROM revisions WHERE id = $1 FOR NO KEY UPDATE', [suite.id]);
    const members = await loadRevisions(tx, pinnedIds(await loadPins(tx, [suite.id]), 'member'));
    const { archive, files } = await sealSuite(
      suite.installable,
      await uploadedSources(tx, blobs, suite),
      members,
      folder,
    );
    if (archive.sha256 === suite.sha256) continue;

    const manifest = files.at(-1) as FileSource;
    await blobs.put(tx, [archive, manifest]);
    await tx.update(Revision, suite.id, { sha256: archive.sha256, size: archive.size });
    await tx.update(
      RevisionFile,
      { revisionId: suite.id, path: manifest.path },
      { sha256: manifest.sha256, size: manifest.size },
    );
    await tx.delete(Signature, { revisionId: suite.id });
    await resealSuitesOf(tx, blobs, suite.id, folder);
  }
}
