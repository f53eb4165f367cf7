/** The shape of a toolbox: the folder that `shed sync` fills, and that Galaxy loads without an install database. */
import type { Warning } from '../errors/shed-error.js';
import type { IndexedFile } from '../files.js';
import { formatName, type InstallableName } from '../names.js';
import type { Provisions } from './provisions.js';

/** A revision as Galaxy names it. */
export interface HostedRevision extends InstallableName {
  /** The shed's URL without its scheme. */
  host: string;
  changeset: string;
}

export interface Section {
  id: string;
  label: string;
}

export interface ToolboxEntry extends HostedRevision {
  section?: Section;
  files: readonly IndexedFile[];
  provisions: Provisions;
}

/** Hears that two entries cannot both have their way, or that one cannot beside Galaxy's own. */
export type OnConflict = (warning: Warning, loser: ToolboxEntry, winner?: ToolboxEntry) => void;

/** By the setting in galaxy.yml that names each. */
export const GALAXY_PATHS = {
  shed_tool_config_file: 'shed_tool_conf.xml',
  shed_tool_data_table_config: 'shed_tool_data_table_conf.xml',
  shed_data_manager_config_file: 'shed_data_manager_conf.xml',
  visualization_plugins_directory: 'visualizations',
} as const;

export const CONFIG_MARK = '<!-- Written by `shed sync`. Changes will be lost. -->';

export function repositoryOf({ host, owner, name }: Omit<HostedRevision, 'changeset'>): string {
  return `${host}/repos/${owner}/${name}`;
}

export function idOf(revision: HostedRevision): string {
  return `${repositoryOf(revision)}/${revision.changeset}`;
}

/** Galaxy loads a tool under a shed's id only from a path that holds the revision's id. */
export function folderOf(revision: HostedRevision): string {
  return `tools/${idOf(revision)}/${revision.name}`;
}

export function labelOf({ owner, name, changeset }: HostedRevision): string {
  return formatName({ owner, name, version: changeset });
}

/** Galaxy makes the id of a new section from its label. */
export function sectionOf(given: Partial<Section> | undefined): Section | undefined {
  const id = given?.id ?? given?.label?.toLowerCase().replaceAll(' ', '_');
  return id === undefined ? undefined : { id, label: given?.label ?? id };
}

export function configFile(root: string): Buffer {
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${CONFIG_MARK}\n${root}\n`);
}
