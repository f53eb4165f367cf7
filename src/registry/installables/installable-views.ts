import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { isoTime } from '../../platform/database/columns.js';
import { unseen } from '../../platform/database/sql.js';
import { documentField } from '../../platform/http/contract.js';
import { SHOWN_REVISION_ID } from '../access/visibility.js';
import { type Details, NO_DETAILS } from './details.schemas.js';
import { stillThere } from './find-installable.js';
import { InstallableDetail, InstallableView } from './installables.schemas.js';

/** `FROM_ARCHIVE` is SQL for what the files of the installable `i` say of it. */
export const FROM_ARCHIVE = `coalesce((SELECT description FROM revisions WHERE id = ${SHOWN_REVISION_ID}), '{}')`;
/** `DETAILS` is SQL for the details of the installable `i`. What maintainers have set wins over what the files say. */
export const DETAILS = `(${FROM_ARCHIVE} || i.details)`;

/** A module outside the core may add a field to every view of an installable. */
export interface AddedField {
  name: string;
  schema: z.ZodType;
  /** The SQL gives the field's value for the installable `i`. */
  sql: string;
  /** Finishes a view whose field holds what the SQL gave. */
  finish(view: InstallableView): void;
}

const addedFields = new Set<AddedField>();
const viewSchemas: z.ZodType[] = [InstallableView, InstallableDetail];

/** Returns the schema of a reply that is a view with more fields, so that the added fields are documented there too. */
export function extendedView<Shape extends z.ZodRawShape>(
  id: string,
  shape: Shape,
): ReturnType<typeof InstallableView.extend<Shape>> {
  const schema = InstallableView.extend(shape).meta({ id });
  viewSchemas.push(schema);
  return schema;
}

/** Adds a field to the views and to their OpenAPI schemas, for as long as this process runs. */
export function addToInstallableViews(field: AddedField): void {
  if (addedFields.has(field)) return;
  addedFields.add(field);
  for (const view of viewSchemas) documentField(view, field.name, field.schema);
}

type Row = Omit<InstallableView, keyof Details> & { details: Partial<Details> };

/** Returns the views in the order of `ids`, with one query however many there are. */
export async function viewInstallables(db: EntityManager, ids: readonly number[]): Promise<InstallableView[]> {
  if (ids.length === 0) return [];
  const added = Array.from(addedFields, ({ name, sql }) => `${sql} AS "${name}",`).join(' ');
  const rows = await db.query<Row[]>(
    `SELECT i.id, i.owner, i.name, i.type, i.synopsis, i.description, i.homepage, i.source_url AS "sourceUrl", i.license,
       coalesce(tagged.names, '[]') AS tags, ${DETAILS} AS details, ${added}
       i.controller, i.require_version_bump AS "requireVersionBump",
       i.imported_from AS "importedFrom", i.read_only AS "readOnly", i.review, i.review_note AS "reviewNote",
       (SELECT version FROM revisions WHERE id = i.latest_id) AS latest,
       (SELECT version FROM revisions WHERE id = i.tip_id) AS tip,
       i.deprecation_reason IS NOT NULL AS deprecated, i.deprecation_reason AS "deprecationReason",
       (SELECT json_build_object('owner', owner, 'name', name) FROM installables WHERE id = i.successor_id) AS successor,
       i.downloads::float8, ${isoTime('i.created_at')} AS "createdAt", ${isoTime('i.updated_at')} AS "updatedAt"
     FROM unnest(${unseen('$1', 'int[]')}) WITH ORDINALITY AS wanted (id, position) JOIN installables i USING (id)
       LEFT JOIN (SELECT installable_id AS id, json_agg(name ORDER BY key) AS names FROM taggings JOIN tags ON id = tag_id
                  WHERE installable_id = ANY(${unseen('$1', 'int[]')}) GROUP BY 1) tagged USING (id)
     ORDER BY position`,
    [ids],
  );
  return rows.map(({ details, ...row }) => {
    // The row is reused, because spreading it into a new object takes ten times as long: a third of a page's time.
    const view = Object.assign(row, { ...NO_DETAILS, ...details });
    for (const field of addedFields) field.finish(view);
    return view;
  });
}

export async function viewInstallable(db: EntityManager, { id }: { id: number }): Promise<InstallableView> {
  return stillThere((await viewInstallables(db, [id]))[0]);
}
