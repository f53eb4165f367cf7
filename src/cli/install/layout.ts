/** The layout decides where files go in the destination. */
import { sha256Of } from '../../formats/files.js';
import type { RevisionName } from '../../formats/names.js';
import { compareVersions } from '../../formats/versions.js';
import { LOCK_FILE, type LockedRevision } from './lock-file.js';

export const TOOL_CONF = 'tool_conf.xml';
/** This folder holds whatever else Galaxy needs. */
export const GALAXY_FOLDER = '_galaxy';
export const MANAGER_CONF = `${GALAXY_FOLDER}/data_manager_conf.xml`;
export const TABLE_CONF = `${GALAXY_FOLDER}/tool_data_table_conf.xml`;
export const CONF_MARK = '<!-- Written by `shed install` from shed.lock. Changes will be lost. -->';

// Some file system refuses these characters, or they would act in Galaxy's templates or a tool's quoted command line.
const UNSAFE_IN_FOLDER = /[%/\\:*?"<>|$'`]/g;
const MAX_FOLDER_BYTES = 255;

/** Returns a revision's folder, relative to the destination and with forward slashes. */
export function folderOf({ owner, name, version }: RevisionName): string {
  // An imported owner may be called `_galaxy` or `.git`.
  const ownerFolder = [LOCK_FILE, TOOL_CONF].includes(owner)
    ? owner.replace('.', percentEscape)
    : owner.replace(/^(\.|_(?=galaxy$))/, percentEscape);
  const escaped = version.replace(UNSAFE_IN_FOLDER, percentEscape);
  return `${ownerFolder}/${name}/${Buffer.byteLength(escaped) > MAX_FOLDER_BYTES ? `%%${sha256Of(version)}` : escaped}`;
}

function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** Ranks as the shed does. A provisional version, such as 1.0-private1, comes before any public build of 1.0. */
export function compareLocked(left: LockedRevision, right: LockedRevision): number {
  const buildOf = ({ version, baseVersion, rebuild }: LockedRevision): number =>
    rebuild ?? Number(version === baseVersion);
  return (
    compareVersions(left.baseVersion, right.baseVersion) ||
    buildOf(left) - buildOf(right) ||
    left.version.localeCompare(right.version, 'en', { numeric: true })
  );
}
