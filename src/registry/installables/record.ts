import type { EntityManager } from 'typeorm';
import { differingFields, withChange, withoutUndefined } from '../../formats/fields.js';
import { assignTags } from '../tags/assign-tags.js';
import { NO_DETAILS } from './details.schemas.js';
import { Installable } from './installable.entities.js';
import { RecordChange } from './installables.schemas.js';

/** Writes the given fields of the record, and names those that changed. `installable` must be locked and fresh. */
export async function writeRecord(
  tx: EntityManager,
  installable: Installable,
  change: RecordChange,
): Promise<string[]> {
  const { synopsis, description, homepage, sourceUrl, license, tags } = change;
  const columns = withoutUndefined({ synopsis, description, homepage, sourceUrl, license });
  const given = Object.entries(change).filter(([field]) => field in NO_DETAILS);
  const details = withChange(installable.details, Object.fromEntries(given));
  const changed = [
    ...differingFields(installable, columns),
    ...differingFields({ ...NO_DETAILS, ...installable.details }, { ...NO_DETAILS, ...details }),
  ];
  if (changed.length > 0) await tx.update(Installable, installable.id, { ...columns, details });
  return tags && (await assignTags(tx, installable.id, tags)) ? [...changed, 'tags'] : changed;
}
