/** A toolbox is the folder that `shed sync` fills, and that Galaxy loads without an install database. */
import type { Warning } from '../errors/shed-error.js';
import type { IndexedFile } from '../files.js';
import { formatName, type InstallableName } from '../names.js';
import type { Provisions } from './provisions.js';

/** Galaxy names a revision by its shed, owner, name and changeset. */
export interface HostedRevision extends InstallableName {
  /** The host is the shed's URL without its scheme. */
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

/** Hears that two entries conflict, or that one conflicts with what Galaxy has built in. */
export type OnConflict = (warning: Warning, loser: ToolboxEntry, winner?: ToolboxEntry) => void;

/** Each path is keyed by the setting in galaxy.yml that names it. */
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

/** Returns a revision's folder. Galaxy loads a tool under a shed's id only from a path that holds the revision's id. */
export function folderOf(revision: HostedRevision): string {
  return `tools/${idOf(revision)}/${revision.name}`;
}

export function labelOf({ owner, name, changeset }: HostedRevision): string {
  return formatName({ owner, name, version: changeset });
}

/** Completes a section. A missing id is made from the label, as Galaxy does for a new section. */
export function sectionOf(given: Partial<Section> | undefined): Section | undefined {
  const id = given?.id ?? given?.label?.toLowerCase().replaceAll(' ', '_');
  return id === undefined ? undefined : { id, label: given?.label ?? id };
}

export function configFile(root: string, mark = CONFIG_MARK): Buffer {
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${mark}\n${root}\n`);
}
