/** From workflows, tool lists and names to the text of a lock. */
import { existsSync } from 'node:fs';
import { type ListedRevision, writeToolList } from '../../formats/galaxy/tool-list.js';
import { parseFullToolId, type Wanted } from '../../formats/galaxy/wanted.js';
import { formatName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { maybeVersioned } from '../arguments.js';
import type { Client } from '../client.js';
import { lockOf, lockText } from '../install/lock-file.js';
import { requireAgreement } from '../install/plan.js';
import { resolve, type Resolved } from './resolve.js';
import { readWantedFile, type WantedFile } from './wanted-files.js';

export type LockFormat = 'shed' | 'ephemeris';

export interface Locking extends Resolved {
  builtIn: string[];
  /** Call it only if something was found. */
  text(format: LockFormat): string;
}

const FILE_NAME = /\.(ga|json|lock|ya?ml)$/i;

export async function lock(client: Client, sources: readonly string[], tools: readonly string[]): Promise<Locking> {
  const files = sources.map(readSource);
  const resolved = await resolve(client, [...files.flatMap(({ wanted }) => wanted), ...tools.map(readTool)]);
  for (const { lock: earlier } of files) {
    const here = earlier?.revisions.flatMap((revision) => resolved.revisions.get(formatName(revision)) ?? []) ?? [];
    const still = earlier?.revisions.filter((revision) => resolved.revisions.has(formatName(revision))) ?? [];
    requireAgreement(still, here);
  }
  const flags = files.reduce((all, file) => ({ ...all, ...file.flags }), {});
  const roots = resolved.found.map(({ revision }) => revision);
  return {
    ...resolved,
    warnings: [...files.flatMap(({ warnings = [] }) => warnings), ...resolved.warnings],
    builtIn: [...new Set(files.flatMap(({ builtIn = [] }) => builtIn))].sort(),
    text: (format) =>
      format === 'shed'
        ? lockText(lockOf(roots, [...resolved.revisions.values()]))
        : writeToolList(resolved.url, listed(resolved), flags),
  };
}

/** A file, a full tool id, or OWNER/NAME[@VERSION]. */
export function readSource(source: string): WantedFile {
  const tool = parseFullToolId(source);
  if (existsSync(source) || (FILE_NAME.test(source) && !source.includes('@'))) return readWantedFile(source);
  try {
    return { wanted: [tool ?? maybeVersioned(source)] };
  } catch {
    throw new ShedError('usage', `"${source}" is neither a file nor OWNER/NAME[@VERSION]. For a tool id, use --tool.`);
  }
}

function readTool(text: string): Wanted {
  const [, toolId, toolVersion] = /^([^@]+)(?:@(.+))?$/s.exec(text) ?? [];
  if (toolId === undefined) throw new ShedError('usage', `Write --tool as ID or ID@VERSION, not as "${text}".`);
  return parseFullToolId(text) ?? { toolId, toolVersion };
}

/** With the members of suites, so that the list is whole even where Galaxy is told to install no dependencies. */
function listed({ found, revisions }: Resolved): ListedRevision[] {
  const sections = new Map(found.toReversed().map(({ wish, revision }) => [formatName(revision), wish.section]));
  for (const [name, section] of sections) {
    for (const member of revisions.get(name)?.members.map(formatName) ?? []) {
      if (!sections.has(member)) sections.set(member, section);
    }
  }
  return [...revisions].flatMap(([label, { owner, name, changeset }]) => {
    if (!sections.has(label)) return [];
    if (changeset === null) throw new ShedError('not-public', `${label} is private, so Galaxy cannot install it.`);
    return { owner, name, changeset, section: sections.get(label) };
  });
}
