import type { EntityManager } from 'typeorm';
import { parseId } from '../../../platform/database/columns.js';
import { likePattern } from '../../../platform/database/database.js';
import type { PageQuery } from '../../../platform/http/pages.js';
import type { Caller } from '../../../registry/auth/caller.js';
import { lookUpInstallable } from '../../../registry/installables/find-installable.js';
import { NOT_FOR_GALAXY, viewInstallables } from '../../../registry/installables/installable-views.js';
import { viewRepository } from '../views.js';
import type { RepositoryView } from '../views.schemas.js';

const COLUMNS = { name: 'name', owner: 'owner', create_time: 'created_at' };

export interface Listing {
  owner?: string;
  name?: string;
  filter?: string;
  categoryId?: string;
  onlyInstallable?: boolean;
  sortBy: keyof typeof COLUMNS;
  descending: boolean;
  page?: PageQuery;
  caller?: Caller | null;
}

export function pageNumbered(page: number, size: number): PageQuery {
  return { limit: size, offset: (page - 1) * size };
}

/** A deprecated repository is left out unless it is asked for by name, as Planemo and Galaxy's list of installs do. */
export async function listRepositories(
  db: EntityManager,
  listing: Listing,
): Promise<{ total: number; repositories: RepositoryView[] }> {
  const { owner, name, filter, categoryId, page } = listing;
  const query = db.createQueryBuilder().select('i.id', 'id').from('installables', 'i');
  if (name) query.where('i.name = :name', { name: name.toLowerCase() });
  else query.where('i.deprecation_reason IS NULL');
  query.andWhere(`i.id NOT IN (${NOT_FOR_GALAXY})`);
  // Planemo finds the id of what it has just created in this way.
  const named = owner && name && listing.caller ? await lookUpInstallable(db, { owner, name }, listing.caller) : null;
  if (!named) query.andWhere('i.review IS NULL');
  if (owner) query.andWhere('i.owner = :owner', { owner: owner.toLowerCase() });
  if (filter) query.andWhere(`concat_ws(' ', i.owner, i.name, i.synopsis) ILIKE :part`, { part: likePattern(filter) });
  if (listing.onlyInstallable) query.andWhere('i.latest_id IS NOT NULL');
  if (categoryId) {
    query.andWhere('i.id IN (SELECT installable_id FROM taggings WHERE tag_id = :tag)', { tag: parseId(categoryId) });
  }
  for (const column of new Set([COLUMNS[listing.sortBy], 'name', 'owner'])) {
    query.addOrderBy(`i.${column}`, listing.descending ? 'DESC' : 'ASC');
  }
  const ids = (await query.getRawMany<{ id: number }>()).map(({ id }) => id);
  const shown = page ? ids.slice(page.offset, page.offset + page.limit) : ids;
  return { total: ids.length, repositories: (await viewInstallables(db, shown)).map(viewRepository) };
}
