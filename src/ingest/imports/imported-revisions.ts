/** An import finds revisions by changeset alone, because anybody can spell a version like a changeset id. */
import type { EntityManager } from 'typeorm';
import { FIRST_ADMIN } from '../../registry/access/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { loadRevisions } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';

/** Returns the revision of the changeset, or the next one if it has none. `isOwn` tells which. */
export async function revisionsAt(
  db: EntityManager,
  { id }: Installable,
  changesets: readonly string[],
): Promise<({ revision: Revision; isOwn: boolean } | undefined)[]> {
  const found = await db.query<{ id: number | null; isOwn: boolean }[]>(
    `SELECT next.revision_id AS id, next.number = pinned.number AS "isOwn"
     FROM unnest($2::text[]) WITH ORDINALITY AS wanted (prefix, place)
     LEFT JOIN LATERAL (SELECT number FROM changesets
       WHERE installable_id = $1 AND node >= prefix AND node < prefix || 'g' LIMIT 1) pinned ON true
     LEFT JOIN LATERAL (SELECT number, revision_id FROM changesets
       WHERE installable_id = $1 AND number >= pinned.number AND revision_id IS NOT NULL ORDER BY number LIMIT 1) next ON true
     ORDER BY place`,
    [id, changesets],
  );
  const ids = found.flatMap((each) => each.id ?? []);
  const revisions = new Map((await loadRevisions(db, ids)).map((revision) => [revision.id, revision]));
  return found.map(({ id, isOwn }) => {
    const revision = revisions.get(id ?? 0);
    return revision && (isOwn || mayBeImported(revision)) ? { revision, isOwn } : undefined;
  });
}

/** What an heir has published after a hand-over must never stand in for a revision of the remote. */
export function mayBeImported({ uploader }: Revision): boolean {
  return uploader === FIRST_ADMIN;
}
