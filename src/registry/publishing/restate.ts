import type { EntityManager } from 'typeorm';
import { differingFields } from '../../formats/fields.js';
import { type KeptStatement, STATED_FIELDS, statementOf } from '../../formats/statement.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC } from '../access/visibility.js';
import { RevisionRestated } from '../events.js';
import { nameOf } from '../revisions/find-revision.js';
import { Revision } from '../revisions/revision.entities.js';

/** An upload that repeats a private revision corrects its statement. This changes `revision` to match its row. */
export async function restate(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  given: KeptStatement = {},
): Promise<void> {
  if (PUBLIC.has(revision) || differingFields(revision.statement, statementOf(given)).length === 0) return;
  revision.statement = { ...revision.statement, ...given };
  await tx.update(Revision, revision.id, { statement: revision.statement });
  RevisionRestated.emit(tx, caller, nameOf(revision));
}

/** Earlier releases of `shed publish` send no statement, and update the record after the upload. */
export function awaitedFrom(userAgent = ''): KeptStatement | undefined {
  return userAgent.startsWith('galaxy-shed/') ? { awaited: STATED_FIELDS } : undefined;
}
