import type { EntityManager } from 'typeorm';
import type { Description } from '../../formats/description.js';
import { withoutBlanks } from '../../formats/fields.js';
import { FROM_ARCHIVE } from '../../registry/installables/installable-views.js';
import type { RecordChange } from '../../registry/installables/installables.schemas.js';
import type { Annotations } from '../annotations/annotations.js';
import type { State } from '../edits/states.js';

/** Each layer leaves out its empty fields. */
export interface Layers {
  record: RecordChange;
  fromArchive: Description;
  annotations: Partial<Annotations>;
  /** The id of the last edit is read in the same query as the layers, so it is the edit that left them so. */
  edit: number | null;
}

export async function readLayers(db: EntityManager, { id }: { id: number }): Promise<Layers> {
  const [layers] = await db.query<[Layers]>(
    `SELECT details || jsonb_build_object('synopsis', synopsis, 'description', description, 'homepage', homepage,
         'sourceUrl', source_url, 'license', license, 
         'tags', ARRAY(SELECT name FROM tags JOIN taggings ON tag_id = id WHERE installable_id = i.id ORDER BY key)) AS record,
       ${FROM_ARCHIVE} AS "fromArchive",
       coalesce((SELECT fields FROM annotations WHERE installable_id = i.id), '{}') AS annotations,
       (SELECT max(id) FROM edits WHERE installable_id = i.id) AS edit
     FROM installables i WHERE id = $1`,
    [id],
  );
  return { ...layers, record: withoutBlanks(layers.record) };
}

/** Returns the two layers that an installable's edits keep. */
export async function readState(db: EntityManager, installable: { id: number }): Promise<State> {
  const { record, annotations } = await readLayers(db, installable);
  return { record, annotations };
}
