import { Injectable, Logger } from '@nestjs/common';
import pLimit from 'p-limit';
import { EditHidden, EditReverted, EditUndone, InstallableAnnotated } from '../../community/edits/edits.events.js';
import { messageOf } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { StartUp } from '../../platform/start-up.js';
import { APPROVED } from '../../registry/access/visibility.js';
import {
  InstallableApproved,
  InstallableCreated,
  InstallableDeleted,
  InstallableUpdated,
  RevisionPublished,
  RevisionQuarantined,
  RevisionUnquarantined,
  RevisionUnyanked,
  RevisionYanked,
} from '../../registry/events.js';
import { readTexts } from './read-texts.js';
import { writeDocuments } from './write-documents.js';

const BATCH = 100;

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
  constructor(
    private readonly db: Database,
    startUp: StartUp,
  ) {
    db.events.on(CHANGING_TEXTS, async (tx, events) => {
      const installables = new Map(
        events.map(({ subject: { owner, name } }) => [`${owner ?? ''}/${name ?? ''}`, [owner, name]]),
      );
      // The edits of a list name no installable, and so match none.
      for (const values of installables.values()) {
        await writeDocuments(tx, await readTexts(tx, 'i.owner = $1 AND i.name = $2', values));
      }
    });
    db.events.on([InstallableDeleted], async (tx, events) => {
      await tx.query('DELETE FROM search_terms WHERE installable_id = ANY($1)', [
        events.map(({ subject }) => subject.id),
      ]);
    });
    startUp.add(() => this.indexMissing());
  }

  /** Indexes the installables that have no document, which is how a migration has documents written anew. */
  private async indexMissing(): Promise<void> {
    const [{ ids }] = await this.db.manager.query<[{ ids: number[] }]>(
      `SELECT to_json(ARRAY(SELECT id FROM installables i WHERE ${APPROVED.sql('i')}
         AND NOT EXISTS (SELECT FROM search_documents WHERE installable_id = i.id) ORDER BY id)) AS ids`,
    );
    const batches = Array.from({ length: Math.ceil(ids.length / BATCH) }, (_, n) =>
      ids.slice(n * BATCH, (n + 1) * BATCH),
    );
    // With two batches under way, this process and PostgreSQL work at the same time.
    const limit = pLimit(2);
    await Promise.all(batches.map((batch) => limit(() => this.indexOrSkip(batch))));
    // An index answers alone only for the pages that a vacuum has seen.
    if (ids.length > BATCH) {
      await this.db.manager.query(
        'VACUUM (ANALYZE, SKIP_LOCKED) search_documents, search_tools, search_terms, search_words',
      );
    }
  }

  /** One installable must not keep the shed from starting, or the rest of its batch from being found. */
  private async indexOrSkip(ids: readonly number[]): Promise<void> {
    try {
      await reindex(this.db, ids);
    } catch (error) {
      if (ids.length > 1) for (const id of ids) await this.indexOrSkip([id]);
      else
        Logger.warn(
          `Search leaves out the installable with the id ${ids.join()} until it changes or the shed starts again: ${messageOf(error)}`,
        );
    }
  }
}

/** Brings the documents up to date where no event tells of a change. Another instance may be writing meanwhile. */
export function reindex(db: Database, installableIds: readonly number[]): Promise<void> {
  return db.transaction(async (tx) => {
    await tx.query('SELECT FROM installables WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE', [installableIds]);
    await writeDocuments(tx, await readTexts(tx, 'i.id = ANY($1)', [installableIds]));
  });
}
