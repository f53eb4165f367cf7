import type { EntityManager } from 'typeorm';
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import { withoutBlanks } from '../../formats/fields.js';
import { formatName, type InstallableName, LATEST } from '../../formats/names.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { describeAbsence, lookUpRevisions } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { ListItem } from './list.entities.js';
import type { Item } from './lists.schemas.js';

export interface Found {
  item: Item;
  installable: Installable | undefined;
  /** The revision is always a public one, because the list may be published at any time. */
  revision: Revision | undefined;
}

export function isSame(left: InstallableName, right: InstallableName): boolean {
  return left.owner === right.owner && left.name === right.name;
}

/** Looks up the items in their order, with two queries for any number. */
export async function lookUpItems(db: EntityManager, items: readonly Item[]): Promise<Found[]> {
  const installables = await lookUpInstallables(db, items);
  const wanted = items.flatMap((item) => {
    const installable = installables.find((each) => isSame(each, item));
    return installable ? { item, installable, selector: item.version ?? LATEST } : [];
  });
  const revisions = await lookUpRevisions(db, null, wanted);
  return items.map((item) => {
    const index = wanted.findIndex((each) => each.item === item);
    return { item, installable: wanted[index]?.installable, revision: revisions[index] ?? undefined };
  });
}

/** Returns the items in the form that is stored, or throws an error that names each one that does not exist. */
export async function checkItems(db: EntityManager, items: readonly Item[]): Promise<ListItem[]> {
  const faults: Fault[] = [];
  const checked = (await lookUpItems(db, items)).map(({ item, installable, revision }, index) => {
    const { owner, name, note } = item;
    const version = item.version === LATEST ? undefined : item.version;
    const refuse = (message: string): number =>
      faults.push({ code: 'invalid-request', path: `items.${index}`, message });
    if (!installable) refuse(`There is no installable ${formatName({ owner, name })}.`);
    else if (version && !revision) refuse(describeAbsence(installable, version));
    return { owner, name, ...withoutBlanks({ version: version ? revision?.version : undefined, note }) };
  });
  if (faults.length > 0) throw ShedError.of(faults);
  return checked;
}
