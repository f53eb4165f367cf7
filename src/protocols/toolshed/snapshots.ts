import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import { shortId } from '../../formats/mercurial/nodes.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { loadRevisions } from '../../registry/revisions/find-revision.js';
import { loadPins } from '../../registry/revisions/revision-views.js';
import type { Pin, Revision } from '../../registry/revisions/revision.entities.js';
import { asRepository } from './find-repository.js';

export type SnapshotTool = ToolSummary & Pick<ToolDetails, 'versionCommand' | 'tests'>;

/** A snapshot is a public revision with all that the Tool Shed tells about one. */
export interface Snapshot {
  revision: Revision;
  installable: InstallableView;
  changeset: string;
  number: number;
  tools: SnapshotTool[];
  pins: (Pin & { pinned: Snapshot })[];
}

/** Returns the snapshots in order, linked to all that they pin. Large suites take no more queries than small ones. */
export async function loadSnapshots(db: EntityManager, revisionIds: readonly number[]): Promise<Snapshot[]> {
  const rows = await db.query<{ id: number; node: string; number: number; tools: SnapshotTool[] }[]>(
    `WITH RECURSIVE reached (id) AS (
       SELECT unnest($1::int[]) UNION SELECT pinned_id FROM reached JOIN pins ON revision_id = id
     )
     SELECT revision_id AS id, node, number, (
         SELECT coalesce(jsonb_agg(summary || jsonb_build_object(
           'versionCommand', details->'versionCommand', 'tests', details->'tests') ORDER BY path), '[]')
         FROM revision_tools WHERE revision_id = changesets.revision_id
       ) AS tools
     FROM changesets WHERE revision_id = ANY(ARRAY(TABLE reached))`,
    [revisionIds],
  );
  const ids = rows.map(({ id }) => id);
  const revisions = byId(await loadRevisions(db, ids));
  const installableIds = new Set([...revisions.values()].map(({ installableId }) => installableId));
  const installables = byId(await viewInstallables(db, [...installableIds]));

  const snapshots = new Map<number, Snapshot>();
  for (const { id, node, number, tools } of rows) {
    const revision = revisions.get(id) as Revision;
    const installable = asRepository(installables.get(revision.installableId) as InstallableView);
    snapshots.set(id, { revision, installable, changeset: shortId(node), number, tools, pins: [] });
  }
  const snapshotOf = (id: number): Snapshot => {
    const snapshot = snapshots.get(id);
    if (!snapshot) throw new ShedError('not-found', `There is no public revision with the id "${id}".`);
    return snapshot;
  };
  for (const pin of await loadPins(db, ids)) {
    snapshotOf(pin.revisionId).pins.push(Object.assign(pin, { pinned: snapshotOf(pin.pinnedId) }));
  }
  return revisionIds.map(snapshotOf);
}

export async function loadSnapshot(db: EntityManager, revisionId: number): Promise<Snapshot> {
  return (await loadSnapshots(db, [revisionId]))[0] as Snapshot;
}

/** Returns the pins that Galaxy installs, each revision once. */
export function installedPins({ pins }: Snapshot): Snapshot['pins'] {
  const distinct = new Map<number, Snapshot['pins'][number]>();
  for (const pin of pins.filter(({ onlyForCompiling }) => !onlyForCompiling)) {
    if (!distinct.get(pin.pinnedId)?.priorInstallationRequired) distinct.set(pin.pinnedId, pin);
  }
  return [...distinct.values()];
}

function byId<Row extends { id: number }>(rows: readonly Row[]): Map<number, Row> {
  return new Map(rows.map((row) => [row.id, row]));
}
