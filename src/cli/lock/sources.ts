/** `shed lock`, `shed sync` and `shed outdated` read their arguments with these functions. */
import { existsSync } from 'node:fs';
import { ShedError } from '../../formats/errors/shed-error.js';
import { parseFullToolId, type Wanted } from '../../formats/galaxy/wanted.js';
import { maybeVersioned } from '../arguments.js';
import { readWantedFile, type WantedFile } from '../pins/wanted-files.js';

const FILE_NAME = /\.(ga|json|lock|ya?ml)$/i;

export function readSources(sources: readonly string[], tools: readonly string[]): WantedFile[] {
  if (sources.length + tools.length === 0) throw new ShedError('usage', 'Name a file, an installable or a --tool.');
  return [...sources.map(readSource), { wanted: tools.map(readTool) }];
}

/** Reads one argument, which is a file, a full tool id, or OWNER/NAME[@VERSION]. */
export function readSource(source: string): WantedFile {
  const tool = parseFullToolId(source);
  if (existsSync(source) || (FILE_NAME.test(source) && !source.includes('@')))
    return { path: source, ...readWantedFile(source) };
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

/** Returns the ids of the tools that name no shed. */
export function builtInTools(files: readonly WantedFile[]): string[] {
  return [...new Set(files.flatMap(({ builtIn = [] }) => builtIn))].sort();
}
