import type { EntityManager } from 'typeorm';
import { type InstallableTexts, MAX_TEXT } from '../../formats/search/passages.js';
import { APPROVED, SHOWN_REVISION_ID } from '../../registry/access/visibility.js';
import { DETAILS } from '../../registry/installables/installable-views.js';

export interface Indexable {
  id: number;
  texts: InstallableTexts;
  /** The digest is that of the texts when they were last indexed. */
  digest: string | null;
}

/** `TAGS` is SQL for the names of the tags of the installable `i`. */
export const TAGS =
  'ARRAY(SELECT name FROM tags JOIN taggings ON tag_id = id WHERE installable_id = i.id ORDER BY key)';

const ANNOTATIONS = `(SELECT fields - 'testers' - 'helpers' #- '{broken,by}' #- '{broken,at}'
  FROM annotations WHERE installable_id = i.id)`;

/** Returns the SQL for all the texts in a JSON value, at any depth, without links. */
function textsOf(json: string): string {
  return `jsonb_path_query_array(coalesce(${json}, '{}'),
    'strict $.** ? (@.type() == "string" && !(@ like_regex "^[a-z]+://[^ ]*$"))')`;
}

/** No real repository has as many tools, and their help could fill the memory. */
const MOST_HELPS = 500;

// The details are copied first, because PostgreSQL would unpack them again for each use.
const TOOLS = `ARRAY(
  SELECT json_build_object('id', tool_id, 'path', path, 'name', left(summary->>'name', ${MAX_TEXT}),
    'description', left(summary->>'description', ${MAX_TEXT}), 'toolType', summary->'toolType',
    'requirements', jsonb_path_query_array(summary, '$.requirements[*] ? (@.type != "set_environment").name'),
    'xrefs', jsonb_path_query_array(summary, '$.xrefs[*].value'),
    'edam', jsonb_path_query_array(summary, '$.edamOperations[*]') || jsonb_path_query_array(summary, '$.edamTopics[*]'),
    'inputs', jsonb_path_query_array(copied, '$.inputs[*].formats[*]'),
    'outputs', jsonb_path_query_array(copied, '$.outputs[*].format ? (@ != null)')
      || jsonb_path_query_array(copied, '$.outputs[*].otherFormats[*]'),
    'help', CASE WHEN row_number() OVER (ORDER BY path) <= ${MOST_HELPS} THEN left(copied->'help'->>'text', ${MAX_TEXT}) END,
    'parameters', coalesce(jsonb_array_length(copied->'inputs'), 0))
  FROM revision_tools, LATERAL (SELECT details - 'tests' AS copied OFFSET 0) copy
  WHERE revision_id = shown.id ORDER BY path)`;

/** Reads the texts of the approved installables, `i`, that meet a condition. */
export function readTexts(tx: EntityManager, which: string, values: unknown[]): Promise<Indexable[]> {
  return tx.query(
    `SELECT i.id, (SELECT digest FROM search_documents WHERE installable_id = i.id),
       json_build_object('owner', i.owner, 'name', i.name, 'type', i.type, 'title', shown.details->'title',
         'synopsis', i.synopsis, 'description', i.description, 'tags', ${TAGS},
         'details', ${textsOf("shown.details - 'title' - 'technologies' - 'state' - 'icon'")},
         'annotations', ${textsOf(ANNOTATIONS)},
         'workflows', ARRAY(SELECT json_build_object('name', flow->'name', 'description', flow->'description')
                            FROM revisions r, jsonb_array_elements(r.declarations->'workflows') flow WHERE r.id = shown.id),
         'tools', ${TOOLS}) AS texts
     FROM installables i, LATERAL (SELECT ${SHOWN_REVISION_ID} AS id, ${DETAILS} AS details OFFSET 0) shown
     WHERE ${which} AND ${APPROVED.sql('i')} ORDER BY i.id`,
    values,
  );
}
