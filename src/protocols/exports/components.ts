/** A component is a revision with all that it pins. Citations, SBOMs and environments are views of components. */
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import { type License, licenseOf, type Statement, statementOf } from '../../formats/statement.js';
import { idsOf, type Pace } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import { PRIVATE } from '../../registry/access/visibility.js';
import { obstacleTo } from '../../registry/revisions/install-plan.js';
import { loadGraph, weighGraph } from '../../registry/revisions/pin-graph.js';
import { loadPins } from '../../registry/revisions/revision-views.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';

export type CreditedTool = ToolSummary & Pick<ToolDetails, 'license' | 'creators' | 'citations'>;

export interface Component {
  revision: Revision;
  tools: CreditedTool[];
  members: Component[];
  dependencies: Component[];
}

/** Returns a component for each of `roots`, in order. */
export async function loadComponents(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  roots: readonly Revision[],
): Promise<Component[]> {
  const graph = await weighGraph(db, pace, idsOf(roots), { details: ['license', 'creators', 'citations'] });
  const revisions = await loadGraph(db, pace, graph);
  const components = new Map<number, Component>(
    revisions.map((revision) => [revision.id, { revision, tools: [], members: [], dependencies: [] }]),
  );
  const tools = await pace.load(graph, (batch) =>
    db.query<{ id: number; tool: CreditedTool }[]>(
      `SELECT revision_id AS id, summary || jsonb_build_object(
         'license', details->'license', 'creators', details->'creators', 'citations', details->'citations') AS tool
       FROM revision_tools WHERE revision_id = ANY($1) ORDER BY path`,
      [idsOf(batch)],
    ),
  );
  for (const { id, tool } of tools) components.get(id)?.tools.push(tool);
  await pace.map(await pace.load(graph, (batch) => loadPins(db, idsOf(batch))), (pin) => {
    const list = components.get(pin.revisionId)?.[pin.kind === 'member' ? 'members' : 'dependencies'];
    const pinned = components.get(pin.pinnedId);
    if (pinned && !pin.onlyForCompiling) list?.push(pinned);
  });
  for (const component of components.values()) {
    component.members = [...new Set(component.members)];
    component.dependencies = [...new Set(component.dependencies)];
  }

  const found = await pace.map(roots, (root) => {
    const component = components.get(root.id);
    // Only a private revision pins private ones. Each view judges a quarantine for itself.
    const needed = component && PRIVATE.has(root) ? reached([component]).map(({ revision }) => revision) : [];
    const obstacle = obstacleTo(caller, root, needed);
    if (obstacle?.code === 'forbidden') throw obstacle;
    return component ?? [];
  });
  return found.flat();
}

export async function loadComponent(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  root: Revision,
): Promise<Component> {
  const [component] = await loadComponents(db, pace, caller, [root]);
  if (!component) throw new ShedError('not-found', 'The revision has just been discarded.');
  return component;
}

/** Returns the starts and all that they pin, each once, the nearest first. The order depends on their files alone. */
export function reached(starts: readonly Component[]): Component[] {
  const found = new Set(starts);
  for (const { members, dependencies } of found) for (const pinned of [...members, ...dependencies]) found.add(pinned);
  return [...found];
}

/** Returns the component's tools and workflows, which each name their own creators and licence. */
export function partsOf({ tools, revision }: Component): Pick<ToolDetails, 'license' | 'creators'>[] {
  return [...tools, ...revision.declarations.workflows];
}

/** Returns the revision's statement, with today's record where that is not known. */
export function statedOf({ installable, statement }: Revision): Statement {
  return { ...statementOf(installable), ...statementOf(statement) };
}

/** The caller may have read CITATION.cff, whose licence was not kept for revisions of earlier releases. */
export function licenseOfComponent({ tools, revision }: Component): License | null {
  const { declarations, statement, installable } = revision;
  return licenseOf({ tools, ...declarations }, statement, installable.license);
}

/** Says whose licence is given, if that was not stated with the revision. */
export function caveatOf(license: License | null): string | undefined {
  return license?.source === 'installable' ? license.note : undefined;
}

export function distinctBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(keyOf(item)), item])).values()];
}
