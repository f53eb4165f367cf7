/** What Galaxy's install manager is told about a changeset: where to clone it, and what to install with it. */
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
export function repoInfo(shedUrl: string, snapshot: Snapshot): Record<string, unknown[]> {
  const { installable, changeset, number } = snapshot;
  return {
    [installable.name]: [
      installable.synopsis,
      cloneUrl(shedUrl, installable),
      changeset,
      // As a number, 0 would make Galaxy clone the tip.
      String(number),
      installable.owner,
      dependencyMap(shedUrl, snapshot),
      toolDependencies(snapshot),
    ],
  };
}

/** The whole graph below `root`, with a key for each revision that pins others. Refused if any is quarantined. */
export function dependencyMap(shedUrl: string, root: Snapshot): DependencyMap {
  const tuple = (url: string, { installable, changeset }: Snapshot, prior: boolean): string[] => {
    return [url, installable.name, installable.owner, changeset, flag(prior), flag(false)];
  };
  const keyOf = (snapshot: Snapshot, prior: boolean): string =>
    tuple(withoutScheme(shedUrl), snapshot, prior).join(KEY_SEPARATOR);

  const graph: DependencyMap = {};
  const reached = new Map([[root, false]]);
  for (const [snapshot, prior] of reached) {
    refuseQuarantined(snapshot.revision);
    const pins = installedPins(snapshot);
    if (pins.length === 0) continue;
    graph[keyOf(snapshot, prior)] = pins.map((pin) => tuple(shedUrl, pin.pinned, pin.priorInstallationRequired));
    for (const pin of pins) if (!reached.has(pin.pinned)) reached.set(pin.pinned, pin.priorInstallationRequired);
  }
  return reached.size === 1 ? {} : { root_key: keyOf(root, false), description: root.installable.synopsis, ...graph };
}

export function toolDependencies({ revision }: Snapshot): Record<string, object> {
  return Object.fromEntries(revision.declarations.packages.map((item) => [`${item.name}/${item.version}`, item]));
}

/** Each is true if it holds for any of them. */
export function contentFlags(snapshots: readonly Snapshot[]): Record<string, boolean> {
  const views = snapshots.map(viewRevision);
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
