/** `shed lock`, `shed sync` and `shed outdated` read their arguments with these functions. */
import { existsSync, statSync } from 'node:fs';
import { ShedError } from '../../formats/errors/shed-error.js';
import { MAX_WISH_TEXT, parseFullToolId, type Wanted } from '../../formats/galaxy/wanted.js';
import { maybeVersioned } from '../arguments.js';
import { orFailure } from '../failures.js';
import { readWantedFile, type WantedFile } from '../pins/wanted-files.js';

const FILE_NAME = /\.(ga|json|lock|ya?ml)$/i;

export async function readSources(sources: readonly string[], tools: readonly string[]): Promise<WantedFile[]> {
  if (sources.length + tools.length === 0) throw new ShedError('usage', 'Name a file, an installable or a --tool.');
  const files: WantedFile[] = [];
  for (const source of sources) files.push(await readSource(source));
  return [...files, { wanted: tools.map(readTool) }];
}

/** Returns the file that a new lock is to replace, if it is there and can be read. */
export async function readReplaced(path: string): Promise<WantedFile[]> {
  if (path === '-' || !statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  const file = await orFailure(readWantedFile(path));
  return 'failure' in file ? [] : [{ path, ...file }];
}

/** Reads one argument, which is a file, a full tool id, or OWNER/NAME[@VERSION]. */
async function readSource(source: string): Promise<WantedFile> {
  const tool = parseFullToolId(source);
  if (existsSync(source) || (FILE_NAME.test(source) && !source.includes('@')))
    return { path: source, ...(await readWantedFile(source)) };
  requireShort(source);
  try {
    return { wanted: [tool ?? maybeVersioned(source)] };
  } catch {
    throw new ShedError('usage', `"${source}" is neither a file nor OWNER/NAME[@VERSION]. For a tool id, use --tool.`);
  }
}

function readTool(text: string): Wanted {
  const [, toolId, toolVersion] = /^([^@]+)(?:@(.+))?$/s.exec(text) ?? [];
  if (toolId === undefined) throw new ShedError('usage', `Write --tool as ID or ID@VERSION, not as "${text}".`);
  requireShort(text);
  return parseFullToolId(text) ?? { toolId, toolVersion };
}

function requireShort(argument: string): void {
  if (argument.length <= MAX_WISH_TEXT) return;
  throw new ShedError('usage', `"${argument.slice(0, 40)}…" has more than ${MAX_WISH_TEXT} characters.`);
}
