import { Column, Entity, type EntityManager, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DETAILS } from '../installables/installable-views.js';
import { Installable } from '../installables/installable.entities.js';

/** What an installable is found by. It holds nothing private. */
@Entity('search_documents')
@Index('search_documents_words_idx', { synchronize: false })
@Index('search_documents_stems_idx', { synchronize: false })
export class SearchDocument {
  @PrimaryColumn('integer') @ForeignKey(() => Installable) installableId!: number;
  /** A copy, so that ranking needs no join. */
  @Column('text') name!: string;
  /** The short texts in lower case, for word parts and typos. */
  @Column('text') words!: string;
  /** All texts, the long description too, for whole words in any inflection. */
  @Column('tsvector') stems!: string;
  @Column('text', { array: true }) toolIds!: string[];
}

const ANNOTATIONS = `(SELECT fields - 'testers' - 'helpers' #- '{broken,by}' #- '{broken,at}'
  FROM annotations WHERE installable_id = i.id)`;

/** SQL for all the texts in a JSON value, at any depth, without links. */
function textsOf(json: string): string {
  return `(SELECT left(string_agg(text #>> '{}', ' '), 30000)
    FROM jsonb_path_query(${json}, 'strict $.** ? (@.type() == "string" && !(@ like_regex "^[a-z]+://[^ ]*$"))') text)`;
}

/** Call it in the transaction that changes an installable or its latest revision, so that search is never behind. */
export async function indexForSearch(tx: EntityManager, installableId: number): Promise<void> {
  await tx.query(
    `INSERT INTO search_documents (installable_id, name, words, stems, tool_ids)
     SELECT i.id, i.name,
       lower(concat_ws(' ', i.name, i.owner, i.synopsis, tags.names, tools.names, tools.descriptions, title)),
       setweight(to_tsvector('english', concat_ws(' ', i.name, tools.names, title)), 'A')
         || setweight(to_tsvector('english', concat_ws(' ', i.synopsis, tags.names)), 'B')
         || to_tsvector('english', concat_ws(' ', tools.descriptions, i.description, record.texts, community.texts)),
       coalesce(tools.ids, '{}')
     FROM installables i,
       LATERAL (SELECT ${DETAILS} AS details) shown,
       LATERAL (SELECT shown.details->>'title' AS title, ${textsOf("shown.details - 'technologies' - 'state' - 'icon'")} AS texts) record,
       LATERAL (SELECT ${textsOf(ANNOTATIONS)} AS texts) community,
       LATERAL (SELECT string_agg(name, ' ') AS names FROM tags JOIN taggings ON tag_id = id
                WHERE installable_id = i.id) tags,
       LATERAL (SELECT left(string_agg(tool_id || ' ' || (summary->>'name'), ' '), 30000) AS names,
                  left(string_agg(summary->>'description', ' '), 30000) AS descriptions,
                  array_agg(lower(tool_id)) AS ids
                FROM revision_tools WHERE revision_id = coalesce(i.latest_id, i.tip_id)) tools
     WHERE i.id = $1 AND i.review IS NULL
     ON CONFLICT (installable_id) DO UPDATE
     SET words = excluded.words, stems = excluded.stems, tool_ids = excluded.tool_ids`,
    [installableId],
  );
}
