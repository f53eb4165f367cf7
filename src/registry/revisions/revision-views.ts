import { type EntityManager, In } from 'typeorm';
import type { Requirement } from '../../formats/contents.js';
import { isoTime } from '../../platform/database/columns.js';
import { Pin, Revision, RevisionTool } from './revision.entities.js';
import { PinView, type RevisionSummary, type RevisionView } from './revisions.schemas.js';
import { loadSignatures, viewSignature } from './signatures/signature-views.js';

/** In the order of `ids`, with one query however many there are. */
export function summarize(db: EntityManager, ids: readonly number[]): Promise<RevisionSummary[]> {
  return db.query(
    `SELECT i.owner, i.name, r.version, i.type, r.sha256, r.size::float8, r.base_version AS "baseVersion", r.rebuild,
       (SELECT left(node, 12) FROM changesets WHERE revision_id = r.id) AS changeset,
       r.message, r.uploader, r.published_at IS NOT NULL AS public,
       ${isoTime('r.created_at')} AS "createdAt", ${isoTime('r.published_at')} AS "publishedAt",
       r.yank_reason IS NOT NULL AS yanked, r.yank_reason AS "yankReason",
       r.quarantine_reason IS NOT NULL AS quarantined, r.quarantine_reason AS "quarantineReason",
       (SELECT version FROM revisions WHERE id = i.latest_id) AS "latestVersion",
       (r.published_at IS NOT NULL AND r.id <> i.latest_id) IS TRUE AS outdated,
       EXISTS (SELECT 1 FROM signatures WHERE revision_id = r.id) AS signed,
       (SELECT json_build_object('owner', owner, 'name', name, 'version', version)
        FROM revisions next JOIN installables ON installables.id = next.installable_id
        WHERE next.id = r.replacement_id) AS replacement
     FROM unnest($1::int[]) WITH ORDINALITY AS wanted (id, position)
       JOIN revisions r USING (id) JOIN installables i ON i.id = r.installable_id
     ORDER BY position`,
    [ids],
  );
}

/** Reads the revision afresh, so it shows what a transaction has just changed. */
export async function viewRevision(db: EntityManager, { id }: { id: number }): Promise<RevisionView> {
  const { declarations, warnings } = await db.findOneByOrFail(Revision, { id });
  const [summary] = await summarize(db, [id]);
  const tools = (await loadTools(db, [id])).map((tool) => tool.summary);
  const pins = await loadPins(db, [id]);
  return {
    ...(summary as RevisionSummary),
    tools,
    requirements: distinct(tools.flatMap((tool) => tool.requirements)),
    ...declarations,
    members: await viewPins(db, pinnedIds(pins, 'member')),
    dependencies: await viewPins(db, pinnedIds(pins, 'dependency')),
    signatures: (await loadSignatures(db, [id])).map(viewSignature),
    warnings,
  };
}

/** Without the details, which are large. */
export function loadTools(db: EntityManager, ids: readonly number[]): Promise<Omit<RevisionTool, 'details'>[]> {
  return db.find(RevisionTool, {
    select: { revisionId: true, path: true, toolId: true, version: true, digest: true, summary: true },
    where: { revisionId: In(ids) },
    order: { path: 'ASC' },
  });
}

export function loadPins(db: EntityManager, ids: readonly number[]): Promise<Pin[]> {
  return db.find(Pin, { where: { revisionId: In(ids) }, order: { path: 'ASC', position: 'ASC' } });
}

export function pinnedIds(pins: readonly Pin[], kind?: Pin['kind']): number[] {
  return [...new Set(pins.filter((pin) => pin.kind === (kind ?? pin.kind)).map((pin) => pin.pinnedId))];
}

export async function viewPins(db: EntityManager, ids: readonly number[]): Promise<PinView[]> {
  return ids.length === 0 ? [] : (await summarize(db, ids)).map((summary) => PinView.parse(summary));
}

function distinct(requirements: Requirement[]): Requirement[] {
  return [
    ...new Map(requirements.map((item) => [JSON.stringify([item.type, item.name, item.version]), item])).values(),
  ];
}
