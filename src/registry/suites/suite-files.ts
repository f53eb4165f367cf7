import { buffer } from 'node:stream/consumers';
import type { EntityManager } from 'typeorm';
import { fileInMemory, type PackableFile } from '../../formats/archive/pack.js';
import { editMembers } from '../../formats/galaxy/edit-members.js';
import { suiteFile } from '../../formats/galaxy/suite-file.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { BlobStore } from '../../platform/blobs/blob-store.js';
import { uploadedSources } from '../publishing/suite-archive.js';
import { loadRevisions } from '../revisions/find-revision.js';
import { loadPins, pinnedIds } from '../revisions/revision-views.js';
import type { Revision } from '../revisions/revision.entities.js';

export function keyOf({ owner, name }: InstallableName): string {
  return formatName({ owner, name });
}

/** Returns the files of a suite revision, changed no more than it takes to name exactly these members. */
export async function filesWithMembers(
  db: EntityManager,
  blobs: BlobStore,
  base: Revision,
  members: readonly InstallableName[],
): Promise<PackableFile[]> {
  const generated = suiteFile(base.installable, members);
  const pins = (await loadPins(db, [base.id])).filter(({ kind }) => kind === 'member');
  const had = new Map((await loadRevisions(db, pinnedIds(pins))).map(({ id, installable }) => [id, installable]));
  const wanted = new Map(members.map(({ owner, name }) => [keyOf({ owner, name }), { owner, name }]));
  const kept = new Set([...had].flatMap(([id, member]) => (wanted.has(keyOf(member)) ? id : [])));
  for (const member of had.values()) wanted.delete(keyOf(member));
  const generatedBefore = await buffer(suiteFile(base.installable, [...had.values()]).open());

  const files: PackableFile[] = [];
  for (const file of await uploadedSources(db, blobs, base)) {
    const own = pins.filter(({ path }) => path === file.path);
    if (own.length === 0) {
      files.push(file);
      continue;
    }
    const before = await buffer(file.open());
    const dropped = new Set(own.flatMap(({ pinnedId, position }) => (kept.has(pinnedId) ? [] : position)));
    // A file that the shed wrote is written anew, so that it stays sorted.
    const after = before.equals(generatedBefore)
      ? generated
      : fileInMemory(file.path, editMembers(before, dropped, [...wanted.values()]));
    files.push({ ...after, path: file.path, executable: file.executable });
    wanted.clear();
  }
  // An imported suite may have no member that could be pinned, and so no file to go on from.
  return pins.length > 0 ? files : [...files.filter(({ path }) => path !== generated.path), generated];
}
