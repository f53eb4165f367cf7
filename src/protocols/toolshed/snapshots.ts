import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import { isYamlName } from '../../formats/files.js';
import { asChangesetId, type InstallableName, isForGalaxy } from '../../formats/names.js';
import { isoTime } from '../../platform/database/columns.js';
import { unseen } from '../../platform/database/sql.js';
import { FREE_WEIGHT, idsOf, type Pace } from '../../platform/http/pace.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { weighGraph } from '../../registry/revisions/pin-graph.js';
import type { Pin, Revision } from '../../registry/revisions/revision.entities.js';
import { releaseId } from './changesets.js';
import { asRepository } from './find-repository.js';

export type SnapshotTool = ToolSummary & Pick<ToolDetails, 'versionCommand' | 'tests'>;

type Texts = 'owner' | 'name' | 'synopsis' | 'description' | 'sourceUrl' | 'homepage';

/** These fields are all that the Tool Shed tells about an installable. */
export type Repository = Pick<
  InstallableView,
  Texts | 'id' | 'type' | 'deprecated' | 'downloads' | 'createdAt' | 'updatedAt'
>;

type Told = Pick<Revision, 'id' | 'version' | 'declarations' | 'warnings' | 'yankReason' | 'quarantineReason'>;

/** A snapshot is a public revision with all that the Tool Shed tells about one. */
export interface Snapshot {
  revision: Told & { publishedAt: Date; installable: Repository };
  installable: Repository;
  changeset: string;
  number: number;
  /** YAML tools are left out, because Galaxy's installer passes over them. */
  tools: SnapshotTool[];
  pins: (Pick<Pin, 'priorInstallationRequired' | 'onlyForCompiling'> & { pinned: Snapshot })[];
}

interface Row extends Omit<Snapshot, 'revision' | 'pins'> {
  revision: Told & { publishedAt: string };
  pins: [pinnedId: number, priorInstallationRequired: boolean, onlyForCompiling: boolean][];
}

const TABLES = 'changesets c JOIN revisions r ON r.id = c.revision_id JOIN installables i ON i.id = c.installable_id';

/** `ROW` is SQL for the `Row` of a changeset in `TABLES`. */
const ROW = `json_build_object('changeset', left(c.node, 12), 'number', c.number,
  'revision', json_build_object('id', r.id, 'version', r.version, 'declarations', r.declarations, 'warnings', r.warnings,
    'publishedAt', r.published_at, 'yankReason', r.yank_reason, 'quarantineReason', r.quarantine_reason),
  'installable', json_build_object('id', i.id, 'owner', i.owner, 'name', i.name, 'type', i.type, 'synopsis', i.synopsis,
    'description', i.description, 'sourceUrl', i.source_url, 'homepage', i.homepage, 'downloads', i.downloads,
    'deprecated', i.deprecation_reason IS NOT NULL,
    'createdAt', ${isoTime('i.created_at')}, 'updatedAt', ${isoTime('i.updated_at')}),
  'tools', ARRAY(SELECT summary || to_jsonb(wanted)
    FROM revision_tools, jsonb_to_record(details) wanted ("versionCommand" jsonb, tests jsonb)
    WHERE revision_id = r.id ORDER BY path),
  'pins', ARRAY(SELECT json_build_array(pinned_id, prior_installation_required, only_for_compiling) FROM pins
    WHERE revision_id = r.id ORDER BY path, position))`;

/** Returns the snapshot that a changeset id stands for. A small revision without pins, as most are, takes one query. */
export async function lookUpSnapshot(
  db: EntityManager,
  pace: Pace,
  { owner, name }: InstallableName,
  changeset: string,
): Promise<Snapshot | undefined> {
  const installable = '(SELECT id FROM installables WHERE owner = $1 AND name = $2)';
  // `OFFSET 0` has the row made once, and not again to measure it.
  const [found] = await db.query<{ id: number; type: Repository['type']; row: Row | null }[]>(
    `SELECT id, type, CASE WHEN pg_column_size(row) <= ${FREE_WEIGHT} THEN row END AS row FROM (
       SELECT r.id, i.type, ${ROW} AS row FROM ${TABLES}
       WHERE c.revision_id = (SELECT ${releaseId('named.id', '$3')} FROM ${installable} named) OFFSET 0) found`,
    [owner.toLowerCase(), name.toLowerCase(), asChangesetId(changeset)],
  );
  if (!found || !isForGalaxy(found.type)) return undefined;
  return found.row?.pins.length === 0 ? unlinked(found.row) : loadSnapshot(db, pace, found.id);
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
  const loaded = await pace.load(missing, (batch) => loadUnlinked(db, idsOf(batch)));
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
  ids: readonly number[],
): Promise<{ snapshot: Snapshot; pins: Row['pins'] }[]> {
  const rows = await db.query<{ row: Row }[]>(
    `SELECT ${ROW} AS row FROM ${TABLES} WHERE c.revision_id = ANY(${unseen('$1', 'int[]')})`,
    [ids],
  );
  return rows.map(({ row }) => ({ snapshot: unlinked(row), pins: row.pins }));
}

function unlinked({ revision, installable, changeset, number, tools }: Row): Snapshot {
  return {
    revision: { ...revision, publishedAt: new Date(revision.publishedAt), installable },
    installable: asRepository(installable),
    changeset,
    number,
    tools: tools.filter(({ path }) => !isYamlName(path)),
    pins: [],
  };
}

/** Returns the pins that Galaxy installs, each revision once. */
export function installedPins({ pins }: Snapshot): Snapshot['pins'] {
  const distinct = new Map<Snapshot, Snapshot['pins'][number]>();
  for (const pin of pins.filter(({ onlyForCompiling }) => !onlyForCompiling)) {
    if (!distinct.get(pin.pinned)?.priorInstallationRequired) distinct.set(pin.pinned, pin);
  }
  return [...distinct.values()];
}
