import type { EntityManager } from 'typeorm';
import { isoTime } from '../../platform/database/columns.js';
import { type Annotations, NO_ANNOTATIONS } from './annotations.js';
import { type Details, NO_DETAILS } from './details.schemas.js';
import type { InstallableView } from './installables.schemas.js';

/** SQL for what the latest revision of the installable `i` says of itself. */
export const FROM_ARCHIVE = `coalesce((SELECT description FROM revisions WHERE id = coalesce(i.latest_id, i.tip_id)), '{}')`;
/** SQL for its details. Those that maintainers have set win. */
export const DETAILS = `(${FROM_ARCHIVE} || i.details)`;
/** SQL for the ids of those that Galaxy is not told of. It repeats the condition of an index. */
export const NOT_FOR_GALAXY = "SELECT id FROM installables WHERE type IN ('app', 'external')";
/** SQL for the names of its tags. */
export const TAGS =
  'ARRAY(SELECT name FROM tags JOIN taggings ON tag_id = id WHERE installable_id = i.id ORDER BY key)';

type Row = Omit<InstallableView, keyof Details | 'annotations'> & {
  details: Partial<Details>;
  annotations: Partial<Annotations> | null;
};

/** In the order of `ids`, with one query however many there are. */
export async function viewInstallables(db: EntityManager, ids: readonly number[]): Promise<InstallableView[]> {
  if (ids.length === 0) return [];
  const rows = await db.query<Row[]>(
    `SELECT i.id, i.owner, i.name, i.type, i.synopsis, i.description, i.homepage, i.source_url AS "sourceUrl", i.license,
       ${TAGS} AS tags, ${DETAILS} AS details,
       (SELECT fields FROM annotations WHERE installable_id = i.id) AS annotations,
       i.controller, i.require_version_bump AS "requireVersionBump",
       i.imported_from AS "importedFrom", i.read_only AS "readOnly", i.review, i.review_note AS "reviewNote",
       (SELECT version FROM revisions WHERE id = i.latest_id) AS latest,
       (SELECT version FROM revisions WHERE id = i.tip_id) AS tip,
       i.deprecation_reason IS NOT NULL AS deprecated, i.deprecation_reason AS "deprecationReason",
       (SELECT json_build_object('owner', owner, 'name', name) FROM installables WHERE id = i.successor_id) AS successor,
       i.downloads::float8, ${isoTime('i.created_at')} AS "createdAt", ${isoTime('i.updated_at')} AS "updatedAt"
     FROM unnest($1::int[]) WITH ORDINALITY AS wanted (id, position) JOIN installables i USING (id)
     ORDER BY position`,
    [ids],
  );
  // Spreading these into a new object takes ten times as long, which is a third of a page's time.
  return rows.map(({ details, annotations, ...row }) =>
    Object.assign(
      row,
      { ...NO_DETAILS, documentationUrl: annotations?.documentationUrl ?? null, ...details },
      {
        annotations: { ...NO_ANNOTATIONS, ...annotations },
      },
    ),
  );
}

export async function viewInstallable(db: EntityManager, { id }: { id: number }): Promise<InstallableView> {
  return (await viewInstallables(db, [id]))[0] as InstallableView;
}
