import { Injectable } from '@nestjs/common';
import { Column, Entity, type EntityManager, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { EditHidden, EditReverted, EditUndone, InstallableAnnotated } from '../../community/edits/edits.events.js';
import { Database } from '../../platform/database/database.js';
import { StartUp } from '../../platform/start-up.js';
import { APPROVED, SHOWN_REVISION_ID } from '../../registry/access/visibility.js';
import {
  InstallableApproved,
  InstallableCreated,
  InstallableUpdated,
  RevisionPublished,
  RevisionQuarantined,
  RevisionUnquarantined,
  RevisionUnyanked,
  RevisionYanked,
} from '../../registry/events.js';
import { DETAILS } from '../../registry/installables/installable-views.js';
import { Installable } from '../../registry/installables/installable.entities.js';

/** A document is what an installable is found by. It holds nothing private. */
@Entity('search_documents')
@Index('search_documents_words_idx', { synchronize: false })
@Index('search_documents_stems_idx', { synchronize: false })
export class SearchDocument {
  @PrimaryColumn('integer') @ForeignKey(() => Installable, { onDelete: 'CASCADE' }) installableId!: number;
  /** The installable's name is copied here, so that ranking needs no join. */
  @Column('text') name!: string;
  /** The short texts are kept in lower case, to match word parts and typos. */
  @Column('text') words!: string;
  /** The stems of all texts, the long description too, match whole words in any inflection. */
  @Column('tsvector') stems!: string;
  @Column('text', { array: true }) toolIds!: string[];
}

const ANNOTATIONS = `(SELECT fields - 'testers' - 'helpers' #- '{broken,by}' #- '{broken,at}'
  FROM annotations WHERE installable_id = i.id)`;

/** Returns the SQL for all the texts in a JSON value, at any depth, without links. */
function textsOf(json: string): string {
  return `(SELECT left(string_agg(text #>> '{}', ' '), 30000)
    FROM jsonb_path_query(${json}, 'strict $.** ? (@.type() == "string" && !(@ like_regex "^[a-z]+://[^ ]*$"))') text)`;
}

/** Each of these events can change the texts that an installable is found by. */
const CHANGING_TEXTS = [
  InstallableCreated,
  InstallableUpdated,
  InstallableApproved,
  RevisionPublished,
  RevisionYanked,
  RevisionUnyanked,
  RevisionQuarantined,
  RevisionUnquarantined,
  InstallableAnnotated,
  EditReverted,
  EditUndone,
  EditHidden,
];

/** Search documents are written in the transaction that changes their texts, so that search is never behind. */
@Injectable()
export class SearchIndex {
  constructor(db: Database, startUp: StartUp) {
    db.events.on(CHANGING_TEXTS, async (tx, events) => {
      const installables = new Map(
        events.map(({ subject: { owner, name } }) => [`${owner ?? ''}/${name ?? ''}`, [owner, name]]),
      );
      // The edits of a list name no installable, and so match none.
      for (const values of installables.values()) await index(tx, 'i.owner = $1 AND i.name = $2', values);
    });
    startUp.add(() => indexMissing(db.manager));
  }
}

/** Indexes the installables that have no document, which is how a migration has documents written anew. */
export function indexMissing(db: EntityManager): Promise<void> {
  const missing = `SELECT id FROM installables lacking
    WHERE NOT EXISTS (SELECT FROM search_documents WHERE installable_id = lacking.id)`;
  return index(db, `i.id IN (${missing})`, [], 'DO NOTHING');
}

const REPLACE = 'DO UPDATE SET words = excluded.words, stems = excluded.stems, tool_ids = excluded.tool_ids';

async function index(tx: EntityManager, which: string, values: unknown[], ifIndexed = REPLACE): Promise<void> {
  await tx.query(
    `INSERT INTO search_documents (installable_id, name, words, stems, tool_ids)
     SELECT i.id, i.name,
       lower(concat_ws(' ', i.name, i.owner, i.synopsis, tags.names, tools.names, tools.descriptions, flows.names, title)),
       setweight(to_tsvector('english', concat_ws(' ', i.name, tools.names, title)), 'A')
         || setweight(to_tsvector('english', concat_ws(' ', i.synopsis, tags.names)), 'B')
         || to_tsvector('english', concat_ws(' ', tools.descriptions, flows.names, flows.descriptions, i.description, record.texts, community.texts)),
       coalesce(tools.ids, '{}')
     FROM installables i,
       LATERAL (SELECT ${DETAILS} AS details) shown,
       LATERAL (SELECT shown.details->>'title' AS title, ${textsOf("shown.details - 'technologies' - 'state' - 'icon'")} AS texts) record,
       LATERAL (SELECT ${textsOf(ANNOTATIONS)} AS texts) community,
       LATERAL (SELECT string_agg(name, ' ') AS names FROM tags JOIN taggings ON tag_id = id
                WHERE installable_id = i.id) tags,
       LATERAL (SELECT left(string_agg(flow->>'name', ' '), 30000) AS names,
                  left(string_agg(flow->>'description', ' '), 30000) AS descriptions
                FROM revisions r, jsonb_array_elements(r.declarations->'workflows') flow
                WHERE r.id = ${SHOWN_REVISION_ID}) flows,
       LATERAL (SELECT left(string_agg(tool_id || ' ' || (summary->>'name'), ' '), 30000) AS names,
                  left(string_agg(summary->>'description', ' '), 30000) AS descriptions,
                  array_agg(lower(tool_id)) AS ids
                FROM revision_tools WHERE revision_id = ${SHOWN_REVISION_ID}) tools
     WHERE ${which} AND ${APPROVED.sql('i')}
     ON CONFLICT (installable_id) ${ifIndexed}`,
    values,
  );
}
