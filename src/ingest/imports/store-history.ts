import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import { takeTurn } from '../../platform/database/database.js';
import { settleFact } from '../../platform/database/fact.entity.js';
import { insertAll } from '../../platform/database/rows.js';
import { GroupCreated } from '../../registry/events.js';
import { lockInstallable } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { Group, Owner } from '../../registry/owners/owner.entities.js';
import { claimName } from '../../registry/owners/owners.js';
import { Changeset, ChangesetFile } from '../../registry/revisions/changesets/changeset.entities.js';
import { ImportNote } from './import-note.entity.js';
import { HistoryImported } from './imports.events.js';
import type { NewHistory } from './pull-history.js';
import type { RemoteRepository } from './readers/shed-reader.js';
import { OPERATOR, type Workshop } from './workshop.js';

/** Stores the changesets, without revisions so far, and in the same transaction a new owner and installable. */
export function storeHistory(
  workshop: Workshop,
  repository: RemoteRepository,
  existing: Installable | null,
  history: NewHistory | undefined,
): Promise<Installable> {
  const { db, blobs, settings, remote } = workshop;
  return db.write(OPERATOR, async (tx) => {
    const installable = existing ? await lockImported(tx, existing) : await create(tx, workshop, repository);
    if (!history) return installable;
    const ofInstallable = <Row>(row: Row): Row & { installableId: number } => ({
      ...row,
      installableId: installable.id,
    });
    await settleFact(tx, 'public-url', settings.url);
    const changesets = history.changesets.map((changeset) => ({ ...changeset, series: changeset.number }));
    await insertAll(tx, Changeset, changesets.map(ofInstallable));
    await insertAll(tx, ChangesetFile, history.files.map(ofInstallable));
    HistoryImported.emit(tx, OPERATOR, installable, {
      source: remote.url,
      changesets: history.changesets.length,
    });
    await blobs.put(tx, history.blobs);
    return installable;
  });
}

/** Locks an installable to add changesets or a revision. It checks again, because a hand-over may come at any time. */
export async function lockImported(tx: EntityManager, target: Installable): Promise<Installable> {
  return requireImported(await lockInstallable(tx, target));
}

export function requireImported(installable: Installable): Installable {
  if (installable.readOnly) return installable;
  throw new ShedError('forbidden', `${formatName(installable)} was handed over during the import.`);
}

/** Returns whether the name is free. It throws if an owner here has the name and may be someone else. */
export async function checkOwner(db: EntityManager, workshop: Workshop, owner: string): Promise<boolean> {
  if (!(await db.existsBy(Owner, { name: owner }))) return true;
  const origins = await db.query<{ url: string }[]>(
    'SELECT DISTINCT imported_from AS url FROM installables WHERE owner = $1 AND imported_from IS NOT NULL',
    [owner],
  );
  if (workshop.existingOwners.includes(owner) || origins.some(({ url }) => sameShed(url, workshop.remote.url)))
    return false;
  throw new ShedError(
    'owner-exists',
    `${owner} is a user or group here, and did not come from ${workshop.remote.url}.`,
  );
}

export function noteOf({ owner, name, spelled = { owner, name } }: RemoteRepository): Omit<ImportNote, 'partial'> {
  return { owner, name, spelledOwner: spelled.owner, spelledName: spelled.name };
}

async function create(tx: EntityManager, workshop: Workshop, repository: RemoteRepository): Promise<Installable> {
  const { owner, name, createdAt, downloads } = repository;
  const [type, importedFrom] = [repository.type ?? 'tool', workshop.remote.url];
  await takeTurn(tx, `importing into ${owner}`);
  if (await checkOwner(tx, workshop, owner)) {
    // A group without members holds the name, and nobody can act for it.
    await claimName(tx, owner, 'group');
    await tx.insert(Group, { name: owner, description: '' });
    GroupCreated.emit(tx, OPERATOR, { owner }, { source: importedFrom });
  }
  await tx.upsert(ImportNote, { ...noteOf(repository), partial: true }, ['owner', 'name']);
  const fields = { ...repository.metadata, owner, name, type, comment: `Imported from ${importedFrom}` };
  return workshop.installables.insert(tx, OPERATOR, fields, { downloads, createdAt, importedFrom, readOnly: true });
}
