/** A version that a restore has lost is kept for the content that it had, because someone may still have that. */
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { isReuse, type PinEntry, readEntry } from '../../formats/tlog/entries.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { entriesForRevisions } from './stored-log.js';

/** Returns the lost versions that a derived version must pass over. It refuses a named version that is among them. */
export async function versionsLostTo(tx: EntityManager, revision: Revision): Promise<string[]> {
  const rows = await tx.query<{ text: string }[]>(
    'SELECT text FROM log_entries WHERE revision_id IS NULL AND starts_with(lost_name, $1)',
    [`${formatName(revision.installable)}@`],
  );
  if (rows.length === 0) return [];
  const losses = lossesIn(rows.map(({ text }) => text));
  const found = await entriesForRevisions(tx, 'SELECT $1::int AS id, 0 AS place', [revision.id]);
  return found.flatMap(({ entry }) => {
    if (revision.versionSource === 'named') refuseReuse(entry, losses);
    return losses.map(({ version }) => version).filter((version) => isReuse({ ...entry, version }, losses));
  });
}

export function lossesIn(texts: readonly string[]): PinEntry[] {
  return texts.map(readEntry).filter((entry): entry is PinEntry => entry?.kind === 'lost');
}

export function refuseReuse(entry: PinEntry, losses: readonly PinEntry[]): void {
  if (!isReuse(entry, losses)) return;
  const isKnown = losses.some(({ version, content }) => version === entry.version && content !== undefined);
  const detail = `${formatName(entry)} was lost in a restore, and ${isKnown ? 'had other content' : 'its content is not known'}.`;
  throw new ShedError('version-lost', detail, [], isKnown ? undefined : 'Publish under a new version.');
}
