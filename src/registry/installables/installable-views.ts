import type { EntityManager } from 'typeorm';
import { isoTime } from '../../platform/database/columns.js';
import type { InstallableView } from './installables.schemas.js';

/** In the order of `ids`, with one query however many there are. */
export async function viewInstallables(db: EntityManager, ids: readonly number[]): Promise<InstallableView[]> {
  if (ids.length === 0) return [];
  return db.query(
    `SELECT i.id, i.owner, i.name, i.type, i.synopsis, i.description, i.homepage, i.source_url AS "sourceUrl", i.license,
       ARRAY(SELECT name FROM tags JOIN taggings ON tag_id = id WHERE installable_id = i.id ORDER BY key) AS tags,
       i.controller, i.require_version_bump AS "requireVersionBump",
       i.imported_from AS "importedFrom", i.read_only AS "readOnly",
       (SELECT version FROM revisions WHERE id = i.latest_id) AS latest,
       (SELECT version FROM revisions WHERE id = i.tip_id) AS tip,
       i.deprecation_reason IS NOT NULL AS deprecated, i.deprecation_reason AS "deprecationReason",
       (SELECT json_build_object('owner', owner, 'name', name) FROM installables WHERE id = i.successor_id) AS successor,
       i.downloads::float8, ${isoTime('i.created_at')} AS "createdAt", ${isoTime('i.updated_at')} AS "updatedAt"
     FROM unnest($1::int[]) WITH ORDINALITY AS wanted (id, position) JOIN installables i USING (id)
     ORDER BY position`,
    [ids],
  );
}

export async function viewInstallable(db: EntityManager, { id }: { id: number }): Promise<InstallableView> {
  return (await viewInstallables(db, [id]))[0] as InstallableView;
}
