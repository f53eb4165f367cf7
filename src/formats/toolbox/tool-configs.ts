/** Two files tell Galaxy of a toolbox's tools and data managers. Neither holds an absolute path. */
import { comparePaths } from '../files.js';
import { element } from '../xml/write.js';
import type { Manager, ToolFile } from './provisions.js';
import {
  configFile,
  folderOf,
  type HostedRevision,
  labelOf,
  type OnConflict,
  repositoryOf,
  type ToolboxEntry,
} from './toolbox.js';

/** Returns shed_tool_conf.xml. `entries` must have each repository's revisions from the oldest on. */
export function toolConf(entries: readonly ToolboxEntry[], onConflict: OnConflict): Buffer {
  const sections = new Map<string, { label: string; tools: string[] }>();
  const outside: string[] = [];
  const listed = lastCopies(entries, ({ provisions }) => provisions.tools.map((tool) => ({ tool })), onConflict);
  for (const { entry, tool } of listed) {
    // Galaxy reads this path as a template, where $$ stands for $.
    const xml = toolElement(entry, tool, `${folderOf(entry)}/${tool.path}`.replaceAll('$', '$$$$'));
    const { id, label = '' } = entry.section ?? {};
    if (id === undefined) outside.push(xml);
    else {
      const section = sections.get(id) ?? { label, tools: [] };
      sections.set(id, section);
      // A list that gives only the id has no say in the label.
      if (section.label === id) section.label = label;
      section.tools.push(xml);
    }
  }
  const inside = [...sections]
    .sort(([, left], [, right]) => comparePaths(left.label.toLowerCase(), right.label.toLowerCase()))
    .map(([id, { label, tools }]) => element('section', Object.entries({ id, name: label, version: '' }), tools));
  // Galaxy would rewrite a file that it takes for its own installer's.
  const attributes = { tool_path: '${tool_conf_dir}', is_shed_conf: 'false', monitor: 'true' };
  return configFile(element('toolbox', Object.entries(attributes), [...inside, ...outside]));
}

/** Returns the data managers' file. It has no `tool_path`, so Galaxy looks for their tools relative to it. */
export function dataManagerConf(entries: readonly ToolboxEntry[], onConflict: OnConflict): Buffer {
  const managers = lastCopies(entries, ({ provisions }) => provisions.dataManagers, onConflict);
  const elements = managers.map((manager) => managerElement(manager.entry, manager));
  return configFile(element('data_managers', [], elements));
}

export function managerElement(entry: HostedRevision, { id, version, tool, attributes, body }: Manager): string {
  const guid = `${repositoryOf(entry)}/data_manager/${id}/${version}`;
  const file = toolElement(entry, tool, `${folderOf(entry)}/${tool.path}`);
  return element('data_manager', [...attributes, ['guid', guid]], [file, ...body]);
}

/** Keeps the last revision's copy of each tool version, because Galaxy loads only one. */
function lastCopies<Item extends { tool: ToolFile }>(
  entries: readonly ToolboxEntry[],
  itemsOf: (entry: ToolboxEntry) => readonly Item[],
  onConflict: OnConflict,
): (Item & { entry: ToolboxEntry })[] {
  const all = entries.flatMap((entry) => itemsOf(entry).map((item) => ({ ...item, entry })));
  const winners = new Map(all.map(({ entry, tool }) => [guidOf(entry, tool), entry]));
  const lost = new Map<ToolboxEntry, { winner: ToolboxEntry; tools: string[] }>();
  const kept = all.filter(({ entry, tool }) => {
    const winner = winners.get(guidOf(entry, tool)) ?? entry;
    if (winner !== entry)
      lost.set(entry, { winner, tools: [...(lost.get(entry)?.tools ?? []), `"${tool.id}" ${tool.version}`] });
    return winner === entry;
  });
  for (const [loser, { winner, tools }] of lost) {
    const others = tools.length > 1 ? ` and ${tools.length - 1} more` : '';
    const message = `Galaxy loads one copy of a tool version, and gets ${tools.at(-1) ?? ''}${others} from a later revision, such as ${labelOf(winner)}.`;
    onConflict({ code: 'duplicate-tool', message }, loser, winner);
  }
  return kept;
}

function guidOf(entry: HostedRevision, { id, version }: ToolFile): string {
  return `${repositoryOf(entry)}/${id}/${version}`;
}

export function toolElement(entry: HostedRevision, tool: ToolFile, file: string): string {
  const facts = {
    tool_shed: entry.host,
    repository_name: entry.name,
    repository_owner: entry.owner,
    installed_changeset_revision: entry.changeset,
    id: tool.id,
    version: tool.version,
  };
  const below = Object.entries(facts).map(([name, text]) => element(name, [], text));
  return element('tool', Object.entries({ file, guid: guidOf(entry, tool) }), below);
}
