import { Any, type EntityManager } from 'typeorm';
import { withOverrides } from '../../formats/aiidalab/app.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Requirement, ToolSummary } from '../../formats/galaxy/contents.js';
import { isoTime } from '../../platform/database/columns.js';
import { unseen } from '../../platform/database/sql.js';
import { FREE_WEIGHT, type Pace, UNPACED, WEIGHTS } from '../../platform/http/pace.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC, QUARANTINED } from '../access/visibility.js';
import { absenceOf, asAsked, foundIds, type WantedRevision } from './find-revision.js';
import { type Pin, type Revision, RevisionTool } from './revision.entities.js';
import type { PinView, RevisionSummary, RevisionView } from './revisions.schemas.js';
import { loadSignatures, viewSignature } from './signatures/signature-views.js';
import { type Facts, firstFacts } from './standing/load-facts.js';
import { loadStandings, type Standings } from './standing/standings.js';
import { STATEMENT_ROW, type StatementRow, viewStatement } from './statement-views.js';

/** These columns make up the summary of the revision `r`, whose installable is `i`. */
const SUMMARY_COLUMNS = `i.owner, i.name, r.version, i.type, r.sha256, r.size::float8, r.base_version AS "baseVersion", r.rebuild,
  (SELECT left(node, 12) FROM changesets WHERE revision_id = r.id) AS changeset,
  r.message, r.uploader, r.held, ${PUBLIC.sql('r')} AS public,
  ${isoTime('r.created_at')} AS "createdAt", ${isoTime('r.published_at')} AS "publishedAt",
  r.yank_reason IS NOT NULL AS yanked, r.yank_reason AS "yankReason",
  ${QUARANTINED.sql('r')} AS quarantined, r.quarantine_reason AS "quarantineReason",
  (SELECT version FROM revisions WHERE id = i.latest_id) AS "latestVersion",
  (${PUBLIC.sql('r')} AND r.id <> i.latest_id) IS TRUE AS outdated,
  EXISTS (SELECT 1 FROM signatures WHERE revision_id = r.id) AS signed,
  (SELECT json_build_object('owner', owner, 'name', name, 'version', version)
   FROM revisions next JOIN installables ON installables.id = next.installable_id
   WHERE next.id = r.replacement_id) AS replacement`;

/** A plain summary holds only what is read from the revision's own row and its installable's. */
export type PlainSummary = Omit<RevisionSummary, 'standing'>;

type RevisionRow = Pick<Revision, 'id' | 'declarations' | 'warnings' | 'overrides'> & {
  summary: PlainSummary & Pick<Revision, 'origin' | 'provenance'>;
  /** The tools are null if loading them is costly. */
  tools: ToolSummary[] | null;
  toolsWeight: number;
  stated: StatementRow;
  pins: Pick<Pin, 'kind' | 'pinnedId'>[];
  facts: Facts[];
};

const SUMMARIES = `FROM unnest(${unseen('$1', 'int[]')}) WITH ORDINALITY AS wanted (id, position)
  JOIN revisions r USING (id) JOIN installables i ON i.id = r.installable_id ORDER BY position`;

/** Returns the summaries in the order of `ids`, with one query however many there are. */
export function summarize(db: EntityManager, ids: readonly number[]): Promise<PlainSummary[]> {
  return db.query(`SELECT ${SUMMARY_COLUMNS} ${SUMMARIES}`, [ids]);
}

/** Does what `summarize` does, and gives each summary its standing. */
export async function summarizeWith(
  db: EntityManager,
  standings: Standings,
  ids: readonly number[],
): Promise<RevisionSummary[]> {
  const rows = await db.query<(PlainSummary & { id: number })[]>(`SELECT r.id, ${SUMMARY_COLUMNS} ${SUMMARIES}`, [ids]);
  return rows.map(({ id, ...summary }) => ({ ...summary, standing: standings.of(id) }));
}

/**
 * Reads a revision afresh, so that the view shows what a transaction has just changed. Most views take one query.
 * Without a caller, the private revisions that it pins are told of as to a stranger.
 */
export async function viewRevision(
  db: EntityManager,
  which: { id: number } | WantedRevision,
  pace = UNPACED,
  caller: Caller | null = null,
): Promise<RevisionView> {
  const row = await revisionRow(db, which, caller);
  const { id, stated, declarations, overrides, warnings, tools: few, toolsWeight, pins, facts, summary } = row;
  await pace.hold(toolsWeight + pins.length * WEIGHTS.record, 'Ask for its /tools by the page.');
  const tools = few ?? (await loadTools(db, [id])).map((tool) => tool.summary);
  const standings = await loadStandings(db, pace, caller, [id], pinnedIds(pins), facts);
  return Object.assign(summary, {
    standing: standings.of(id),
    tools,
    requirements: distinct(tools.flatMap((tool) => tool.requirements)),
    ...declarations,
    ...viewStatement(stated, declarations),
    ...(declarations.app && { app: withOverrides(declarations.app, overrides) }),
    members: await pinsIn(standings, pinnedIds(pins, 'member'), pace),
    dependencies: await pinsIn(standings, pinnedIds(pins, 'dependency'), pace),
    signatures: summary.signed ? (await loadSignatures(db, [id])).map(viewSignature) : [],
    warnings,
  });
}

async function revisionRow(
  db: EntityManager,
  which: { id: number } | WantedRevision,
  caller: Caller | null,
): Promise<RevisionRow> {
  const [id, value] =
    'id' in which ? ['$1', which.id] : [`(SELECT id FROM (${foundIds('$1')}) found)`, asAsked(caller, [which])];
  const [row] = await db.query<RevisionRow[]>(
    `SELECT r.id, (SELECT to_json(summary) FROM (SELECT ${SUMMARY_COLUMNS}, r.origin, r.provenance) summary) AS summary,
       r.declarations, r.warnings, r.overrides, "toolsWeight",
       ${STATEMENT_ROW} AS stated, ${firstFacts()} AS facts,
       CASE WHEN "toolsWeight" <= ${FREE_WEIGHT}
         THEN to_json(ARRAY(SELECT summary FROM revision_tools WHERE revision_id = r.id ORDER BY path)) END AS tools,
       to_json(ARRAY(SELECT json_build_object('kind', kind, 'pinnedId', pinned_id) FROM pins
                     WHERE revision_id = r.id ORDER BY path, position)) AS pins
     FROM revisions r JOIN installables i ON i.id = r.installable_id, LATERAL (
       SELECT coalesce(sum(pg_column_size(summary || '{}')), 0)::int AS "toolsWeight"
       FROM revision_tools WHERE revision_id = r.id) weighed
     WHERE r.id = ${id}`,
    [value],
  );
  if (row) return row;
  throw 'id' in which ? new ShedError('not-found', 'The revision has just been discarded.') : absenceOf(which);
}

/** Returns the tools of those revisions without their details, which are large. */
export function loadTools(
  db: EntityManager,
  ids: readonly number[],
): Promise<Omit<RevisionTool, 'details' | 'usage'>[]> {
  return db.find(RevisionTool, {
    select: { revisionId: true, path: true, toolId: true, version: true, digest: true, summary: true },
    where: { revisionId: Any(ids) },
    order: { path: 'ASC' },
  });
}

/** Returns plain rows, because a large graph has too many pins to make an entity of each. */
export function loadPins(db: EntityManager, ids: readonly number[]): Promise<Pin[]> {
  return db.query(
    `SELECT revision_id AS "revisionId", path, position, pinned_id AS "pinnedId", kind, legacy,
       prior_installation_required AS "priorInstallationRequired", only_for_compiling AS "onlyForCompiling"
     FROM pins WHERE revision_id = ANY(${unseen('$1', 'int[]')}) ORDER BY path, position`,
    [ids],
  );
}

export function pinnedIds(pins: readonly Pick<Pin, 'kind' | 'pinnedId'>[], kind?: Pin['kind']): number[] {
  return [...new Set(pins.filter((pin) => pin.kind === (kind ?? pin.kind)).map((pin) => pin.pinnedId))];
}

function pinsIn(standings: Standings, ids: readonly number[], pace: Pace): Promise<PinView[]> {
  return pace.map(
    ids.flatMap((id) => standings.factsOf(id) ?? []),
    (facts) => {
      const { id, owner, name, version, type, sha256, changeset } = facts;
      const latest = standings.factsOf(facts.latestId);
      return {
        ...{ owner, name, version, type, sha256, changeset, public: facts.public },
        yanked: facts.yankReason !== null,
        quarantined: QUARANTINED.has(facts),
        latestVersion: latest?.version ?? null,
        outdated: facts.public && latest !== undefined && latest !== facts,
        standing: standings.of(id),
      };
    },
  );
}

function distinct(requirements: Requirement[]): Requirement[] {
  return [
    ...new Map(requirements.map((item) => [JSON.stringify([item.type, item.name, item.version]), item])).values(),
  ];
}
