/** The layout decides where files go in the destination, and writes the tool_conf.xml that tells Galaxy. */
import type { Warning } from '../../formats/errors/shed-error.js';
import { comparePaths, sha256Of } from '../../formats/files.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { compareVersions } from '../../formats/versions.js';
import { escapeXml } from '../../formats/xml/escape.js';
import { type Lock, LOCK_FILE, type LockedRevision } from './lock-file.js';

export const TOOL_CONF = 'tool_conf.xml';
export const TOOL_CONF_MARK = '<!-- Written by `shed install` from shed.lock. Changes will be lost. -->';

// Some file system refuses these characters, or they would act in Galaxy's templates or a tool's quoted command line.
const UNSAFE_IN_FOLDER = /[%/\\:*?"<>|$'`]/g;
const MAX_FOLDER_BYTES = 255;

/** Returns a revision's folder, relative to the destination and with forward slashes. */
export function folderOf({ owner, name, version }: RevisionName): string {
  const ownerFolder = [LOCK_FILE, TOOL_CONF].includes(owner) ? owner.replace('.', percentEscape) : owner;
  const escaped = version.replace(UNSAFE_IN_FOLDER, percentEscape);
  return `${ownerFolder}/${name}/${Buffer.byteLength(escaped) > MAX_FOLDER_BYTES ? `%%${sha256Of(version)}` : escaped}`;
}

function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** Ranks as the shed does. A provisional version, such as 1.0-private1, comes before any public build of 1.0. */
function compareLocked(left: LockedRevision, right: LockedRevision): number {
  const buildOf = ({ version, baseVersion, rebuild }: LockedRevision): number =>
    rebuild ?? Number(version === baseVersion);
  return (
    compareVersions(left.baseVersion, right.baseVersion) ||
    buildOf(left) - buildOf(right) ||
    left.version.localeCompare(right.version, 'en', { numeric: true })
  );
}

/** Returns tool_conf.xml, which depends on the lock alone and holds no absolute path. */
export function toolConf(lock: Lock): { xml: string; warnings: Warning[] } {
  const files = new Map<string, string>();
  const warnings: Warning[] = [];
  for (const revision of lock.revisions.toSorted((left, right) => compareLocked(right, left))) {
    for (const { id, version, path } of revision.tools) {
      const key = JSON.stringify([id, version]);
      const listed = files.get(key);
      if (listed === undefined) files.set(key, `${folderOf(revision)}/${path}`);
      else {
        const message = `Galaxy loads one copy of "${id}" ${version}: ${listed}, and not that of ${formatName(revision)}.`;
        warnings.push({ code: 'duplicate-tool', message });
      }
    }
  }
  // Galaxy reads a path as a template, where $$ stands for $.
  const tools = [...files.values()]
    .sort(comparePaths)
    .map((file) => `  <tool file="${escapeXml(file.replaceAll('$', '$$$$'))}"/>`);
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    TOOL_CONF_MARK,
    '<toolbox tool_path="${tool_conf_dir}" is_shed_conf="false" monitor="true">',
    ...tools,
    '</toolbox>',
  ];
  return { xml: `${lines.join('\n')}\n`, warnings };
}
