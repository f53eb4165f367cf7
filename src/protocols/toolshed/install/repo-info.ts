/** What Galaxy's install manager is told about a changeset: where to clone it, and what to install with it. */
import type { Pace } from '../../../platform/http/pace.js';
import { refuseQuarantined } from '../../../registry/revisions/find-revision.js';
import { installedPins, type Snapshot } from '../snapshots.js';
import { cloneUrl, viewRevision, withoutScheme } from '../views.js';

const KEY_SEPARATOR = '__ESEP__';

type DependencyMap = Record<string, string | string[][]>;

/** Python's spelling. Galaxy compares these as strings. */
export function flag(value: boolean): 'True' | 'False' {
  return value ? 'True' : 'False';
}

/** `{name: [description, clone URL, changeset, ctx_rev, owner, dependency map, tool dependencies]}` */
export async function repoInfo(
  pace: Pace,
  shedUrl: string,
  snapshot: Snapshot,
  ticket?: string,
): Promise<Record<string, unknown[]>> {
  const { installable, changeset, number } = snapshot;
  return {
    [installable.name]: [
      installable.synopsis,
      cloneUrl(shedUrl, installable),
      changeset,
      // As a number, 0 would make Galaxy clone the tip.
      String(number),
      installable.owner,
      await dependencyMap(pace, shedUrl, snapshot, ticket),
      toolDependencies(snapshot),
    ],
  };
}

/** The whole graph below `root`, with a key for each revision that pins others. Refused if any is quarantined. */
export async function dependencyMap(
  pace: Pace,
  shedUrl: string,
  root: Snapshot,
  ticket?: string,
): Promise<DependencyMap> {
  const tuple = (url: string, snapshot: Snapshot, prior: boolean): string[] => {
    const { installable, changeset } = snapshot;
    // Galaxy sends the last field of the root's key back without reading it, so that field can carry a ticket.
    const last = snapshot === root && ticket ? ticket : flag(false);
    return [url, installable.name, installable.owner, changeset, flag(prior), last];
  };
  const keyOf = (snapshot: Snapshot, prior: boolean): string =>
    tuple(withoutScheme(shedUrl), snapshot, prior).join(KEY_SEPARATOR);

  const graph: DependencyMap = { root_key: keyOf(root, false), description: root.installable.synopsis };
  const reached = await pace.map(walkFrom(root), ({ snapshot, prior, pins }) => {
    if (pins.length === 0) return;
    graph[keyOf(snapshot, prior)] = pins.map((pin) => tuple(shedUrl, pin.pinned, pin.priorInstallationRequired));
  });
  return reached.length === 1 ? {} : graph;
}

/** Yields the root and all that is installed with it, each once. It throws at one that is quarantined. */
export function* walkFrom(root: Snapshot): Generator<{ snapshot: Snapshot; prior: boolean; pins: Snapshot['pins'] }> {
  const reached = new Map([[root, false]]);
  for (const [snapshot, prior] of reached) {
    refuseQuarantined(snapshot.revision);
    const pins = installedPins(snapshot);
    for (const pin of pins) if (!reached.has(pin.pinned)) reached.set(pin.pinned, pin.priorInstallationRequired);
    yield { snapshot, prior, pins };
  }
}

export function toolDependencies({ revision }: Snapshot): Record<string, object> {
  return Object.fromEntries(revision.declarations.packages.map((item) => [`${item.name}/${item.version}`, item]));
}

/** Each is true if it holds for any of them. */
export async function contentFlags(pace: Pace, snapshots: readonly Snapshot[]): Promise<Record<string, boolean>> {
  const views = await pace.map(snapshots, viewRevision);
  const names = [
    'includes_tools',
    'includes_tools_for_display_in_tool_panel',
    'includes_tool_dependencies',
    'has_repository_dependencies',
  ] as const;
  return {
    ...Object.fromEntries(names.map((name) => [name, views.some((view) => view[name])])),
    has_repository_dependencies_only_if_compiling_contained_td: snapshots.some(({ pins }) =>
      pins.some((pin) => pin.onlyForCompiling),
    ),
  };
}
