/** These functions read and write the tool lists of Ephemeris, with or without revisions. */
import { Document, Scalar } from 'yaml';
import { z } from 'zod';
import { withoutUndefined } from '../fields.js';
import { formatName, type InstallableName } from '../names.js';
import { optional } from '../optional.js';
import { type InstallFlags, type ParsedFile, scalar, shaped, type Wanted } from './wanted.js';

export interface ListedRevision extends InstallableName, Pick<Wanted, 'section' | 'flags' | 'shed'> {
  changeset: string;
}

export interface ListEntry extends InstallableName, Pick<Wanted, 'shed' | 'origin'> {
  pins: string[];
}

const text = optional(scalar);
const filled = scalar.refine((value) => value !== '', 'cannot be empty');
const required = filled.transform((value) => value.toLowerCase());
const flag = optional(z.union([z.boolean(), z.stringbool()], 'must be true or false'));
const section = { tool_panel_section_id: text, tool_panel_section_label: text };
const Flags = z.object({
  install_repository_dependencies: flag,
  install_resolver_dependencies: flag,
  install_tool_dependencies: flag,
});

const Entry = z
  .looseObject({
    ...section,
    ...Flags.shape,
    owner: required,
    name: required,
    tool_shed_url: text,
    changeset_revision: text,
    revisions: optional(
      z.preprocess(
        (value) => (typeof value === 'object' ? value : [value]),
        z.array(filled, 'must be a list of changeset ids'),
      ),
    ),
  })
  .refine(
    // Ignoring a misspelled `revisions` key would lock the latest in place of the pins.
    (entry) => Object.keys(entry).every((key) => key === 'revisions' || !/^revisions?$/i.test(key)),
    'write its pins under `revisions`',
  );

const ToolList = z.object({
  ...section,
  ...Flags.shape,
  tools: optional(z.array(Entry)),
});

export function isToolList(content: unknown): boolean {
  return typeof content === 'object' && content !== null && 'tools' in content;
}

export function readToolList(file: ParsedFile): { wanted: Wanted[]; flags: InstallFlags; entries: ListEntry[] } {
  const {
    tools = [],
    tool_panel_section_id: id,
    tool_panel_section_label: label,
    ...flags
  } = shaped(ToolList, file.content, file);
  const entries: ListEntry[] = [];
  const wanted = tools.flatMap(({ owner, name, revisions = [], ...entry }, index) => {
    const named = { owner, name, shed: entry.tool_shed_url, origin: `entry ${index + 1} of ${file.path}` };
    const own = { id: entry.tool_panel_section_id, label: entry.tool_panel_section_label };
    const section = (own.id ?? own.label) ? own : { id, label };
    const versions = revisions.length > 0 ? revisions : [entry.changeset_revision];
    entries.push({ ...named, pins: versions.filter((each) => each !== undefined) });
    const { install_repository_dependencies, install_resolver_dependencies, install_tool_dependencies } = entry;
    const given = withoutUndefined({
      install_repository_dependencies,
      install_resolver_dependencies,
      install_tool_dependencies,
    });
    const flags = Object.keys(given).length > 0 ? given : undefined;
    return versions.map((version) => ({ ...named, version, section, flags }));
  });
  return { wanted, flags, entries };
}

/** Writes a tool list. An installable's revisions stay in the order given, which is how Galaxy gets them. */
export function writeToolList(
  shedUrl: string,
  revisions: readonly ListedRevision[],
  flags: InstallFlags,
  order: 'by name' | 'as given' = 'by name',
): string {
  const entries = new Map<string, object & { revisions: Scalar[] }>();
  for (const { owner, name, changeset, section, flags: own, shed = shedUrl } of revisions) {
    const key = JSON.stringify([formatName({ owner, name }), section?.id, section?.label, own, shed]);
    const entry = entries.get(key) ?? {
      name,
      owner,
      tool_shed_url: shed,
      tool_panel_section_id: section?.id,
      tool_panel_section_label: section?.label,
      ...own,
      revisions: [] as Scalar[],
    };
    // An id is always quoted, because parsers disagree about which ids look like numbers.
    entry.revisions.push(Object.assign(new Scalar(changeset), { type: Scalar.QUOTE_SINGLE }));
    entries.set(key, entry);
  }
  const tools = (order === 'by name' ? [...entries.keys()].sort() : [...entries.keys()]).map((key) => entries.get(key));
  const list = { ...flags, install_repository_dependencies: flags.install_repository_dependencies ?? true, tools };
  // Ephemeris reads YAML 1.1, where a name such as `no` or `1_0` needs quotes too.
  return new Document(list, { compat: 'yaml-1.1' }).toString({ lineWidth: 0 });
}
