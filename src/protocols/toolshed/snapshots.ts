import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import { isYamlName } from '../../formats/files.js';
import { shortId } from '../../formats/mercurial/nodes.js';
import { idsOf, type Pace } from '../../platform/http/pace.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { loadRevisions } from '../../registry/revisions/find-revision.js';
import { weighGraph } from '../../registry/revisions/pin-graph.js';
import type { Pin, Revision } from '../../registry/revisions/revision.entities.js';
import { asRepository } from './find-repository.js';

export type SnapshotTool = ToolSummary & Pick<ToolDetails, 'versionCommand' | 'tests'>;

/** A snapshot is a public revision with all that the Tool Shed tells about one. */
export interface Snapshot {
  revision: Revision;
  installable: InstallableView;
  changeset: string;
  number: number;
  /** YAML tools are left out, because Galaxy's installer passes over them. */
  tools: SnapshotTool[];
  pins: (Pick<Pin, 'priorInstallationRequired' | 'onlyForCompiling'> & { pinned: Snapshot })[];
}

interface Row extends Pick<Snapshot, 'number' | 'tools'> {
  id: number;
  node: string;
  pins: [pinnedId: number, priorInstallationRequired: boolean, onlyForCompiling: boolean][];
}

/** Returns the snapshots in order, linked to all that they pin. `snapshots` carries them from one call to the next. */
export async function loadSnapshots(
  db: EntityManager,
  pace: Pace,
  revisionIds: readonly number[],
  snapshots = new Map<number, Snapshot>(),
): Promise<Snapshot[]> {
  const graph = await weighGraph(db, pace, revisionIds, { withCompilers: true, details: ['versionCommand', 'tests'] });
  const needed = new Set(idsOf(graph));
  for (const id of snapshots.keys()) if (!needed.has(id)) snapshots.delete(id);
  const missing = graph.filter(({ id }) => !snapshots.has(id));
  const loaded = await pace.load(missing, (batch) => loadUnlinked(db, pace, idsOf(batch)));
  for (const { snapshot } of loaded) snapshots.set(snapshot.revision.id, snapshot);
  const snapshotOf = (id: number): Snapshot => {
    const snapshot = snapshots.get(id);
    if (!snapshot) throw new ShedError('not-found', `There is no public revision with the id "${id}".`);
    return snapshot;
  };
  await pace.map(loaded, ({ snapshot, pins }) => {
    snapshot.pins = pins.map(([id, priorInstallationRequired, onlyForCompiling]) => {
      return { pinned: snapshotOf(id), priorInstallationRequired, onlyForCompiling };
    });
  });
  return revisionIds.map(snapshotOf);
}

export async function loadSnapshot(db: EntityManager, pace: Pace, revisionId: number): Promise<Snapshot> {
  return (await loadSnapshots(db, pace, [revisionId]))[0] as Snapshot;
}

async function loadUnlinked(
  db: EntityManager,
  pace: Pace,
  ids: readonly number[],
): Promise<{ snapshot: Snapshot; pins: Row['pins'] }[]> {
  const rows = await db.query<Row[]>(
    `SELECT revision_id AS id, node, number, (
         SELECT coalesce(jsonb_agg(summary || jsonb_build_object(
           'versionCommand', details->'versionCommand', 'tests', details->'tests') ORDER BY path), '[]')
         FROM revision_tools WHERE revision_id = changesets.revision_id
       ) AS tools,
       to_json(ARRAY(SELECT json_build_array(pinned_id, prior_installation_required, only_for_compiling) FROM pins
                     WHERE revision_id = changesets.revision_id ORDER BY path, position)) AS pins
     FROM changesets WHERE revision_id = ANY($1)`,
    [ids],
  );
  await pace.step();
  const revisions = byId(await loadRevisions(db, idsOf(rows)));
  await pace.step();
  const installableIds = new Set([...revisions.values()].map(({ installableId }) => installableId));
  const installables = byId(await viewInstallables(db, [...installableIds]));
  return rows.map(({ id, node, number, tools, pins }) => {
    const revision = revisions.get(id) as Revision;
    const installable = asRepository(installables.get(revision.installableId) as InstallableView);
    const installed = tools.filter(({ path }) => !isYamlName(path));
    return { snapshot: { revision, installable, changeset: shortId(node), number, tools: installed, pins: [] }, pins };
  });
}

/** Returns the pins that Galaxy installs, each revision once. */
export function installedPins({ pins }: Snapshot): Snapshot['pins'] {
  const distinct = new Map<Snapshot, Snapshot['pins'][number]>();
  for (const pin of pins.filter(({ onlyForCompiling }) => !onlyForCompiling)) {
    if (!distinct.get(pin.pinned)?.priorInstallationRequired) distinct.set(pin.pinned, pin);
  }
  return [...distinct.values()];
}

function byId<Row extends { id: number }>(rows: readonly Row[]): Map<number, Row> {
  return new Map(rows.map((row) => [row.id, row]));
}
