/** The record is what maintainers say of an installable. */
import type { EntityManager } from 'typeorm';
import { withChange } from '../../formats/fields.js';
import type { Caller } from '../auth/caller.js';
import { indexForSearch } from '../search/search-index.js';
import { assignTags } from '../tags/assign-tags.js';
import { NO_DETAILS } from './details.schemas.js';
import { Installable } from './installable.entities.js';
import type { EditNote, RecordChange } from './installables.schemas.js';

/** Whoever provides one is told of each write to a record, in its transaction, and may refuse it by throwing. */
export abstract class RecordKeeper {
  abstract keep(tx: EntityManager, caller: Caller, installable: Installable, note: EditNote): Promise<void>;
}

/** `installable` must be locked and fresh. */
export async function writeRecord(tx: EntityManager, installable: Installable, change: RecordChange): Promise<void> {
  const { synopsis, description, homepage, sourceUrl, license, tags } = change;
  const given = Object.entries(change).filter(([field]) => field in NO_DETAILS);
  const details = withChange(installable.details, Object.fromEntries(given));
  await tx.update(Installable, installable.id, { synopsis, description, homepage, sourceUrl, license, details });
  if (tags) await assignTags(tx, installable.id, tags);
  await indexForSearch(tx, installable.id);
}
