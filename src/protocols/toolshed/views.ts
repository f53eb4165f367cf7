/** These views show installables and revisions in the Tool Shed's words. */
import type { InstallableName, InstallableType } from '../../formats/names.js';
import { ON_OFFER, QUARANTINED } from '../../registry/access/visibility.js';
import { installedPins, type Repository, type Snapshot } from './snapshots.js';
import type { RepositoryDetail, RepositoryView, RevisionDetail, RevisionView, ToolView } from './views.schemas.js';

// Galaxy assumes this profile for a tool that names none.
const DEFAULT_PROFILE = 16.01;
/** A detail's JSON ends with its list of dependencies. */
const DETAIL_END = ']}';

export function repositoryTypeOf(type: InstallableType): RepositoryView['type'] {
  if (type === 'suite') return 'repository_suite_definition';
  return type === 'package' ? 'tool_dependency_definition' : 'unrestricted';
}

export function cloneUrl(shedUrl: string, { owner, name }: InstallableName): string {
  return `${shedUrl}/repos/${owner}/${name}`;
}

export function withoutScheme(url: string): string {
  return url.replace(/^https?:\/\//, '');
}

/** Drops a time's Z, because Galaxy's pages add it themselves. */
function withoutZone(time: string): string {
  return time.replace(/Z$/, '');
}

export function viewRepository(installable: Repository): RepositoryView {
  return {
    id: String(installable.id),
    name: installable.name,
    owner: installable.owner,
    type: repositoryTypeOf(installable.type),
    description: installable.synopsis,
    remote_repository_url: installable.sourceUrl,
    homepage_url: installable.homepage,
    user_id: installable.owner,
    private: false,
    deleted: false,
    deprecated: installable.deprecated,
    times_downloaded: installable.downloads,
    create_time: withoutZone(installable.createdAt),
    update_time: withoutZone(installable.updatedAt),
  };
}

export function detailRepository(installable: Repository): RepositoryDetail {
  return { ...viewRepository(installable), long_description: installable.description };
}

export function viewTools(shedUrl: string, { installable, tools }: Snapshot): ToolView[] {
  return tools.map((tool) => ({
    id: tool.id,
    guid: `${withoutScheme(cloneUrl(shedUrl, installable))}/${tool.id}/${tool.version}`,
    name: tool.name,
    version: tool.version,
    profile: Number(tool.profile) || DEFAULT_PROFILE,
    description: tool.description,
    version_string_cmd: tool.versionCommand,
    tool_config: tool.path,
    tool_type: tool.toolType,
    add_to_tool_panel: isForToolPanel(tool),
    requirements: tool.requirements,
    tests: tool.tests.map(({ files }, index) => ({ name: `Test-${index + 1}`, required_files: files })),
  }));
}

function isForToolPanel({ toolType }: { toolType: string }): boolean {
  return toolType !== 'manage_data';
}

export function viewRevision(snapshot: Snapshot): RevisionView {
  const { revision, tools } = snapshot;
  const { datatypes, packages, workflows } = revision.declarations;
  return {
    model_class: 'RepositoryMetadata',
    id: String(revision.id),
    repository_id: String(snapshot.installable.id),
    numeric_revision: snapshot.number,
    changeset_revision: snapshot.changeset,
    downloadable: ON_OFFER.has(revision),
    malicious: QUARANTINED.has(revision),
    missing_test_components: tools.some((tool) => tool.tests.length === 0),
    has_repository_dependencies: snapshot.pins.some((pin) => !pin.onlyForCompiling),
    includes_datatypes: datatypes.length > 0,
    includes_tools: tools.length > 0,
    includes_tool_dependencies: packages.length > 0,
    includes_tools_for_display_in_tool_panel: tools.some(isForToolPanel),
    includes_workflows: workflows.length > 0,
    create_time: withoutZone(revision.publishedAt.toISOString()),
  };
}

/**
 * Yields the JSON of a revision, with all that it pins nested in it. What a revision pins is listed only where it first
 * appears, so that shared dependencies cannot multiply. `written` keeps the texts that later calls can use again.
 */
export function* detailParts(
  shedUrl: string,
  root: Snapshot,
  written = new WeakMap<Snapshot, string>(),
): Generator<string> {
  const listed = new Set<Snapshot>();
  const pending: (Snapshot | string)[] = [root];
  for (let next; (next = pending.pop());) {
    if (typeof next === 'string') {
      yield next;
      continue;
    }
    const opening = written.get(next) ?? JSON.stringify(detailAlone(shedUrl, next)).slice(0, -DETAIL_END.length);
    written.set(next, opening);
    yield opening;
    pending.push(DETAIL_END);
    for (const [index, { pinned }] of (listed.has(next) ? [] : installedPins(next)).reverse().entries()) {
      if (index > 0) pending.push(',');
      pending.push(pinned);
    }
    listed.add(next);
  }
}

function detailAlone(shedUrl: string, snapshot: Snapshot): RevisionDetail {
  return {
    ...viewRevision(snapshot),
    repository: { ...viewRepository(snapshot.installable), model_class: 'Repository' },
    ...(snapshot.tools.length > 0 && { tools: viewTools(shedUrl, snapshot) }),
    invalid_tools: snapshot.revision.warnings
      .filter(({ code }) => code === 'invalid-tool')
      .map(({ path = '', message }) => ({ tool_config: path, error_message: message })),
    repository_dependencies: [],
  };
}
