import { type EntityManager, In } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { deadLink, type Link, segmentsOf } from '../../formats/guides/links.js';
import { formatName } from '../../formats/names.js';
import { parseId } from '../../platform/database/columns.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { Owner } from '../../registry/owners/owner.entities.js';
import { visibleLists } from '../lists/find-list.js';

type Target = { link: Link } & ({ owner: string; name?: string } | { list: string });

/** Warns of each link to an installable, an owner or a list that the guides' readers would not find on this shed. */
export async function linksToAbsent(db: EntityManager, links: readonly Link[]): Promise<Warning[]> {
  const targets = links.flatMap((link): Target[] => {
    const [section, first, name] = segmentsOf(link) ?? [];
    if (first === undefined) return [];
    if (section === 'lists') return /^\d+$/.test(first) ? [{ link, list: first }] : [];
    if (section === 'owners') return [{ link, owner: first }];
    return section === 'view' ? [{ link, owner: first, name }] : [];
  });
  const owned = targets.filter((target) => 'owner' in target);
  const named = owned.flatMap(({ owner, name }) => (name ? { owner, name } : []));
  const listIds = targets.flatMap((target) => ('list' in target ? parseId(target.list) : []));
  const owners = await db.findBy(Owner, { name: In([...new Set(owned.map(({ owner }) => owner))]) });
  const lists = await visibleLists(db, null)
    .andWhere({ id: In([...new Set(listIds)]) })
    .select('list.id')
    .getMany();
  const present = new Set([
    ...(await lookUpInstallables(db, named)).map((installable) => `installable ${formatName(installable)}`),
    ...owners.map(({ name }) => `user or group ${name}`),
    ...lists.map(({ id }) => `published list ${id}`),
  ]);
  return targets.flatMap((target) => {
    const label = labelOf(target);
    return present.has(label) ? [] : deadLink(target.link, `there is no ${label}`);
  });
}

function labelOf(target: Target): string {
  if ('list' in target) return `published list ${target.list}`;
  const { owner, name } = target;
  return name ? `installable ${formatName({ owner, name })}` : `user or group ${owner}`;
}
