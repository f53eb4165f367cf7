import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { EntityManager } from 'typeorm';
import type { TextOf } from '../../formats/mercurial/read-changegroup.js';
import type { History } from '../../formats/mercurial/receive-history.js';
import { pull } from '../../formats/toolshed/pull.js';
import type { BlobSource, BlobStore } from '../../platform/blobs/blob-store.js';
import { Changeset, ChangesetFile } from '../../registry/revisions/changesets/changeset.entities.js';
import type { Workshop } from './workshop.js';

export interface NewHistory extends History {
  blobs: BlobSource[];
}

/** Fetches the new changesets without storing them. Their files can be read for as long as `folder` exists. */
export async function pullHistory(
  { db, blobs, settings, remote }: Workshop,
  clonePath: string,
  installableId: number,
  folder: string,
): Promise<NewHistory | undefined> {
  const history = await pull(remote, clonePath, {
    changesets: await db.manager.find(Changeset, {
      select: { installableId: true, number: true, node: true, parent: true, secondParent: true, manifestNode: true },
      where: { installableId },
    }),
    files: () => db.manager.findBy(ChangesetFile, { installableId }),
    textOf: heldTexts(db.manager, blobs, installableId),
    keep: (sha256, content) => writeFile(join(folder, sha256), content),
    maxBytes: settings.importLimits.unpackedBytes,
  });
  const blobOf = ({ sha256, size }: History['files'][number]): BlobSource => {
    return { sha256, size, open: () => createReadStream(join(folder, sha256)) };
  };
  return history && { ...history, blobs: history.files.map(blobOf) };
}

function heldTexts(db: EntityManager, blobs: BlobStore, installableId: number): TextOf {
  return async (log, node) => {
    if (log.kind === 'file') {
      const file = await db.findOneBy(ChangesetFile, { installableId, path: log.path, node });
      return file ? Buffer.concat([file.metadata, await blobs.read(file.sha256)]) : undefined;
    }
    const where = log.kind === 'changeset' ? { installableId, node } : { installableId, manifestNode: node };
    const first = await db.findOne(Changeset, { where, order: { number: 'ASC' } });
    return (log.kind === 'changeset' ? first?.text : first?.manifest) ?? undefined;
  };
}
