/** The filters of `/tools` look at each installable's latest revision, and ignore letter case. */
import { Any, type EntityManager } from 'typeorm';
import { matching } from '../../discovery/search/matches.js';
import { type NamedWorkflow, placeOfWorkflow, withIds } from '../../formats/dockstore/workflow-ids.js';
import type { InstallableName } from '../../formats/names.js';
import { Bindings, likePattern } from '../../platform/database/sql.js';
import { idsOf } from '../../platform/http/pace.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { type Listing, parseTrsId } from './editions.js';
import { TOOL_CLASSES } from './tool-classes.js';
import type { ToolsQuery } from './trs.schemas.js';
import { BIO_TOOLS } from './views.js';

/** A row is an installable or, from place 1 on, a workflow of the revision that was its latest. */
export interface Row {
  id: number;
  revisionId: number;
  place: number;
}

type Bind = Bindings['bind'];
/** The places are those of the workflows that the filters `id` and `alias` name. */
type Places = Partial<Record<'id' | 'alias', number>>;

const NAMED_WORKFLOWS = `to_json(ARRAY(
  SELECT jsonb_strip_nulls(jsonb_build_object('path', flow->'path', 'declaredName', flow->'declaredName'))
  FROM jsonb_array_elements(r.declarations->'workflows') flow)) AS workflows`;

/** Lists installables in the order of their creation, so that a new one does not shift the pages. */
export async function listTools(db: EntityManager, query: ToolsQuery): Promise<{ rows: Row[]; total: number }> {
  const places = { id: await placeNamedBy(db, query.id), alias: await placeNamedBy(db, query.alias) };
  const { values, bind } = new Bindings();
  const clauses = matching({ q: query.description, owner: query.organization, forGalaxy: true }, bind);
  const allOf = (conditions: Iterable<string>): string =>
    ['true', ...conditions].map((each) => `(${each})`).join(' AND ');
  const isForGalaxy = !query.checker && (query.descriptorType ?? 'GALAXY') === 'GALAXY';
  const [found] = await db.query<[{ rows: Row[]; total: number }]>(
    `WITH matched AS (SELECT i.id, i.owner, i.name, i.type, i.latest_id ${clauses} AND i.latest_id IS NOT NULL AND ${isForGalaxy}),
     found AS (
       SELECT id, latest_id AS "revisionId", 0 AS place FROM matched i WHERE ${allOf(conditionsOf(query, places, bind))}
       UNION ALL
       SELECT i.id, latest_id, place FROM matched i JOIN revisions r ON r.id = latest_id,
         jsonb_array_elements(declarations->'workflows') WITH ORDINALITY AS flows (flow, place)
       WHERE ${allOf(workflowConditionsOf(query, places, bind))})
     SELECT (SELECT count(*)::int FROM found) AS total,
       to_json(ARRAY(SELECT found FROM found ORDER BY id, place
                     LIMIT ${bind(query.limit, 'int')} OFFSET ${bind(query.offset, 'bigint')})) AS rows`,
    values,
  );
  return found;
}

/** Returns the listings for rows that `listTools` found. */
export async function loadListings(db: EntityManager, rows: readonly Row[], query: ToolsQuery): Promise<Listing[]> {
  const installables = await db.findBy(Installable, { id: Any(idsOf(rows)) });
  const revisionIds = rows.filter(({ place }) => place > 0).map(({ revisionId }) => revisionId);
  const revisions =
    revisionIds.length === 0
      ? []
      : await db.query<{ id: number; workflows: NamedWorkflow[] }[]>(
          `SELECT id, ${NAMED_WORKFLOWS} FROM revisions r WHERE id = ANY($1)`,
          [revisionIds],
        );
  const workflowsOf = new Map(revisions.map(({ id, workflows }) => [id, withIds(workflows)]));
  const asked = parseTrsId(query.id ?? '');
  return rows.flatMap(({ id, revisionId, place }) => {
    const installable = installables.find((each) => each.id === id);
    const workflowId = asked?.workflowId ?? workflowsOf.get(revisionId)?.[place - 1]?.id;
    return installable ? { installable, toolId: asked?.toolId, workflowId } : [];
  });
}

/** A workflow's id is not stored, so a filter that names one needs its place in the latest revision. */
async function placeNamedBy(db: EntityManager, trsId = ''): Promise<number | undefined> {
  const { owner, name, workflowId } = parseTrsId(trsId) ?? {};
  if (workflowId === undefined) return undefined;
  const [latest] = await db.query<{ workflows: NamedWorkflow[] }[]>(
    `SELECT ${NAMED_WORKFLOWS} FROM installables i JOIN revisions r ON r.id = latest_id
     WHERE i.owner = lower($1) AND i.name = lower($2)`,
    [owner, name],
  );
  const place = placeOfWorkflow(latest?.workflows ?? [], workflowId);
  return place === undefined ? undefined : place + 1;
}

function isInstallable({ owner, name }: InstallableName, bind: Bind): string {
  return `i.owner = lower(${bind(owner)}) AND i.name = lower(${bind(name)})`;
}

function classIdOf(toolClass: string): string {
  const wanted = toolClass.toLowerCase();
  return TOOL_CLASSES.find((each) => [each.id, each.name.toLowerCase()].includes(wanted))?.id ?? '';
}

/** Yields the SQL conditions for a workflow, `flow`. A lone one is listed as its installable, and not a second time. */
function* workflowConditionsOf(query: ToolsQuery, places: Places, bind: Bind): Generator<string> {
  const { id, alias, toolClass, registry, name, toolname, author } = query;
  const wanted = parseTrsId(id ?? '');
  if (!id) yield "i.type <> 'workflow' OR jsonb_array_length(declarations->'workflows') > 1";
  else yield wanted && places.id ? `${isInstallable(wanted, bind)} AND place = ${bind(places.id, 'int')}` : 'false';
  if (alias || registry || (toolClass && classIdOf(toolClass) !== 'workflow')) yield 'false';
  for (const text of [name, toolname]) if (text) yield isFlowNamedLike(bind(likePattern(text)));
  if (author) yield isFlowBy(bind(likePattern(author)));
}

/** Yields the SQL conditions for an installable. An empty filter counts as none, because Galaxy sends them all. */
function* conditionsOf(query: ToolsQuery, places: Places, bind: Bind): Generator<string> {
  const { id, alias, toolClass, registry, name, toolname, author } = query;
  const isCalled = (trsId: string, hasWorkflow: boolean): string => {
    const wanted = parseTrsId(trsId);
    if (!wanted || (wanted.workflowId !== undefined && !hasWorkflow)) return 'false';
    const hasTool = wanted.toolId === undefined ? 'true' : anyTool(`tool_id = ${bind(wanted.toolId)}`);
    return `${isInstallable(wanted, bind)} AND ${hasTool}`;
  };

  if (id) yield isCalled(id, false);
  if (alias) {
    const isXref = `item->>'type' = '${BIO_TOOLS}' AND lower('${BIO_TOOLS}:' || (item->>'value')) = lower(${bind(alias)})`;
    yield `${isCalled(alias, places.alias !== undefined)} OR ${anyInTools("summary->'xrefs'", isXref)}`;
  }
  if (toolClass) yield `i.type = ${bind(classIdOf(toolClass))}`;
  if (registry) {
    const image = "regexp_replace(lower(item->>'image'), '^[a-z]+://', '')";
    const host = `coalesce(substring(${image} FROM '^([^/]*[.:][^/]*)/'), 'docker.io')`;
    yield anyInTools("summary->'containers'", `${host} = lower(${bind(registry)})`);
  }
  if (name) {
    const part = bind(likePattern(name));
    const images = "(summary->'containers') || (summary->'requirements')";
    yield `${isNamedLike(part)} OR ${anyInTools(images, `coalesce(item->>'image', item->>'name') ILIKE ${part}`)}`;
  }
  if (toolname) {
    const part = bind(likePattern(toolname));
    yield `${isNamedLike(part)} OR ${anyTool(`tool_id ILIKE ${part} OR summary->>'name' ILIKE ${part}`)}`;
  }
  if (author) {
    const part = bind(likePattern(author));
    yield `${anyWorkflow(isFlowBy(part))} OR i.owner LIKE ${part} OR ${anyInTools("details->'creators'", `item->>'name' ILIKE ${part}`)}`;
  }
}

function isNamedLike(pattern: string): string {
  return `i.name LIKE ${pattern} OR ${anyWorkflow(isFlowNamedLike(pattern))}`;
}

function isFlowNamedLike(pattern: string): string {
  return `(i.name LIKE ${pattern} OR flow->>'name' ILIKE ${pattern} OR flow->>'declaredName' ILIKE ${pattern})`;
}

function isFlowBy(pattern: string): string {
  const isCreator = `EXISTS (SELECT FROM jsonb_array_elements(flow->'creators') item WHERE item->>'name' ILIKE ${pattern})`;
  return `(i.owner LIKE ${pattern} OR ${isCreator})`;
}

function anyWorkflow(condition: string): string {
  return `EXISTS (SELECT FROM revisions r, jsonb_array_elements(declarations->'workflows') flow
    WHERE r.id = i.latest_id AND ${condition})`;
}

function anyTool(condition: string): string {
  return `EXISTS (SELECT FROM revision_tools WHERE revision_id = i.latest_id AND (${condition}))`;
}

function anyInTools(list: string, condition: string): string {
  return anyTool(`EXISTS (SELECT FROM jsonb_array_elements(${list}) item WHERE ${condition})`);
}
