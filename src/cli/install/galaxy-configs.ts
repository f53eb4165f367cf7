/** These files tell Galaxy of the destination's tools, data managers and data tables. None holds an absolute path. */
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Warning } from '../../formats/errors/shed-error.js';
import { comparePaths, isYamlName } from '../../formats/files.js';
import { DATA_FOLDER } from '../../formats/galaxy/read-data-tables.js';
import { formatName } from '../../formats/names.js';
import { dataTables, mergedSamples, type Sample } from '../../formats/toolbox/data-tables.js';
import type { ToolFile } from '../../formats/toolbox/provisions.js';
import { managerElement, toolElement } from '../../formats/toolbox/tool-configs.js';
import { configFile, folderOf as hostedFolderOf, labelOf, type OnConflict } from '../../formats/toolbox/toolbox.js';
import { element } from '../../formats/xml/write.js';
import type { FullIds } from './full-ids.js';
import type { Installed } from './installed.js';
import { CONF_MARK, folderOf, GALAXY_FOLDER, MANAGER_CONF, TABLE_CONF, TOOL_CONF } from './layout.js';

export interface GalaxyConfigs {
  /** The files are keyed by their paths in the destination, in an order in which none names a later one. */
  files: Map<string, Buffer>;
  /** Each link's target is relative to the link. */
  links: Map<string, string>;
  /** Each setting of galaxy.yml is to name a path of the destination, or to be true. */
  settings: Record<string, string | true>;
  warnings: Warning[];
}

/** `revisions` must be ranked from the lowest on. `earlier` are those that the destination had before. */
export function galaxyConfigs(
  dest: string,
  revisions: readonly Installed[],
  earlier: readonly Installed[],
  fullIds: FullIds,
): GalaxyConfigs {
  const configs: GalaxyConfigs = {
    files: new Map(),
    links: new Map(),
    settings: { tool_config_file: TOOL_CONF },
    warnings: [],
  };
  // Galaxy loads a tool under a full id only from a path that holds the shed, the repository and the changeset.
  for (const [revision, hosted] of fullIds.hosted) {
    const link = `${GALAXY_FOLDER}/${hostedFolderOf(hosted)}`;
    configs.links.set(link, posix.relative(`/${posix.dirname(link)}`, `/${folderOf(revision)}`));
  }
  addTables(configs, dest, revisions, earlier);
  addManagers(configs, revisions, fullIds);
  addTools(configs, revisions, fullIds);
  return configs;
}

function addTools(configs: GalaxyConfigs, revisions: readonly Installed[], fullIds: FullIds): void {
  const listed = highestCopies(configs, revisions, ({ provisions }) => provisions.tools.map((tool) => ({ tool })));
  const tools = listed
    .toSorted((left, right) => comparePaths(left.path, right.path))
    .map(({ revision, tool, path }) => {
      const hosted = fullIds.of(revision, tool.id);
      // Galaxy reads this path as a template, where $$ stands for $.
      const file = (hosted ? `${GALAXY_FOLDER}/${hostedFolderOf(hosted)}/${tool.path}` : path).replaceAll('$', '$$$$');
      return hosted ? toolElement(hosted, tool, file) : element('tool', [['file', file]]);
    });
  const start = '<toolbox tool_path="${tool_conf_dir}" is_shed_conf="false" monitor="true">';
  const lines = [start, ...tools.map((xml) => xml.replace(/^/gm, '  ')), '</toolbox>'];
  configs.files.set(TOOL_CONF, configFile(lines.join('\n'), CONF_MARK));
  if (listed.some(({ path }) => isYamlName(path))) configs.settings.enable_beta_tool_formats = true;
}

/** Of data managers with one id, Galaxy keeps the last, which is that of the highest revision. */
function addManagers(configs: GalaxyConfigs, revisions: readonly Installed[], fullIds: FullIds): void {
  const listed = highestCopies(configs, revisions, ({ provisions }) => provisions.dataManagers);
  if (listed.length === 0) return;
  const managers = listed.toReversed().map(({ revision, path, ...manager }) => {
    const hosted = fullIds.of(revision, manager.id, manager.tool.id);
    if (hosted) return managerElement(hosted, manager);
    return element('data_manager', [...manager.attributes, ['tool_file', `../${path}`]], manager.body);
  });
  configs.files.set(MANAGER_CONF, configFile(element('data_managers', [], managers), CONF_MARK));
  configs.settings.data_manager_config_file = MANAGER_CONF;
}

/** Keeps the highest revision's copy of each of an installable's tool versions, because Galaxy loads only one. */
function highestCopies<Item extends { tool: ToolFile }>(
  { warnings }: GalaxyConfigs,
  revisions: readonly Installed[],
  itemsOf: (revision: Installed) => readonly Item[],
): (Item & { revision: Installed; path: string })[] {
  const paths = new Map<string, string>();
  return revisions.toReversed().flatMap((revision) =>
    itemsOf(revision).flatMap((item) => {
      const { id, version } = item.tool;
      const key = JSON.stringify([revision.owner, revision.name, id, version]);
      const path = `${folderOf(revision)}/${item.tool.path}`;
      const listed = paths.get(key) ?? path;
      paths.set(key, listed);
      if (listed === path) return { ...item, revision, path };
      const message = `Galaxy loads one copy of "${id}" ${version}: ${listed}, and not that of ${formatName(revision)}.`;
      warnings.push({ code: 'duplicate-tool', message });
      return [];
    }),
  );
}

/** A data file that an admin or a data manager has changed is never written again. */
function addTables(
  { files, settings, warnings }: GalaxyConfigs,
  dest: string,
  revisions: readonly Installed[],
  earlier: readonly Installed[],
): void {
  if (revisions.every(({ provisions }) => provisions.tables.length === 0)) return;
  const now = mergedTables(revisions, (warning, loser) => {
    warnings.push({ ...warning, message: `${labelOf(loser)}: ${warning.message}` });
  });
  const before = mergedTables(earlier, () => undefined).data;
  for (const [name, content] of now.data) {
    const path = `${GALAXY_FOLDER}/${DATA_FOLDER}/${name}`;
    const [found, written] = [existsSync(join(dest, path)) && readFileSync(join(dest, path)), before.get(name)];
    if (!found || written?.equals(found)) files.set(path, content);
    else if (!content.equals(written ?? found)) {
      const message = 'It may hold rows of your own, so those of a new sample were not added to it.';
      warnings.push({ code: 'file-kept', path, message });
    }
  }
  files.set(TABLE_CONF, now.conf);
  settings.tool_data_table_config_path = TABLE_CONF;
}

function mergedTables(
  revisions: readonly Installed[],
  onConflict: OnConflict,
): { conf: Buffer; data: Map<string, Buffer> } {
  // An entry's changeset serves here only to name it in messages.
  const entries = revisions.map((revision) => ({ ...revision, host: '', changeset: revision.version }));
  const roots = new Map<Sample['entry'], string>(entries.map((entry) => [entry, entry.root]));
  const contentOf = ({ entry, file }: Sample): Buffer => readFileSync(join(roots.get(entry) ?? '', file.path));
  const { conf, samples } = dataTables(entries, onConflict, CONF_MARK);
  const data = [...samples].map(([name, all]) => {
    return [name, mergedSamples(all.map((sample) => ({ ...sample, content: contentOf(sample) })))] as const;
  });
  return { conf, data: new Map(data) };
}
