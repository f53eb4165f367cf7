/** A tool has changed if its expanded XML has, or a file that it uses. Documents and tests are no such files. */
import { posix } from 'node:path';
import type { Warning } from '../errors/shed-error.js';
import type { IndexedFile } from '../files.js';
import { CONFIG_FILES } from './config-files.js';
import { isDocumentOrTest } from './file-roles.js';
import type { Usage } from './used-files.js';

export interface ComparedTool {
  id: string;
  version: string;
  path: string;
  digest: string;
  /** The usage is missing for a tool that an earlier release stored. */
  usage?: Usage | null;
}

export type ComparedFile = Omit<IndexedFile, 'size'>;

/** A snapshot is a revision, or an upload, as far as comparing needs it. */
export class Snapshot {
  private readonly contents: ReadonlyMap<string, string>;

  constructor(
    readonly tools: readonly ComparedTool[],
    files: readonly ComparedFile[],
  ) {
    this.contents = new Map(files.map(({ path, sha256, executable }) => [path, sha256 + (executable ? 'x' : '')]));
  }

  /** Returns the files that `tool` uses or used, and that differ. A tool may have moved together with its files. */
  changedUnder(tool: ComparedTool, old: Snapshot, oldTool: ComparedTool): string[] {
    const move = (path: string, from: ComparedTool, to: ComparedTool): string =>
      posix.join(posix.dirname(to.path), posix.relative(`/${posix.dirname(from.path)}`, `/${path}`));
    const used = [
      ...(tool.usage?.files ?? []),
      ...(oldTool.usage?.files ?? []).map((path) => move(path, oldTool, tool)),
    ];
    return [...new Set(used)].filter((path) => this.contents.get(path) !== old.contents.get(move(path, tool, oldTool)));
  }

  /** Returns the files that no tool of either snapshot names, and that were changed, added or removed. */
  changedUnnamed(old: Snapshot): string[] {
    const tools = [...this.tools, ...old.tools];
    const named = new Set(tools.flatMap(({ path, usage }) => [path, ...(usage?.files ?? [])]).map(nameOf));
    const counts = (path: string): boolean =>
      !named.has(nameOf(path)) && !isDocumentOrTest(path) && !(this.tools.length > 0 && mayHoldMacros(path));
    return [...new Set([...this.absentFrom(old), ...old.absentFrom(this)])].filter(counts);
  }

  /** Files are matched without their folders, because a tarball's leading directory often holds its version. */
  private absentFrom(other: Snapshot): string[] {
    const present = new Set(Array.from(other.contents, ([path, content]) => content + nameOf(path)));
    return [...this.contents].filter(([path, content]) => !present.has(content + nameOf(path))).map(([path]) => path);
  }
}

export function notBumped({ id, version, path, usage }: ComparedTool, what: string): Warning {
  const message = `${what}, but the version of "${id}" is still ${version}.`;
  return { code: 'tool-not-bumped', path, ...(usage && { line: usage.line }), message };
}

/** Lists a few paths, for a message. */
export function someOf(paths: readonly string[]): string {
  return paths.slice(0, 3).join(', ') + (paths.length > 3 ? ` and ${paths.length - 3} more` : '');
}

function nameOf(path: string): string {
  return posix.basename(path);
}

function mayHoldMacros(path: string): boolean {
  return /\.xml$/i.test(path) && !CONFIG_FILES.some(({ name }) => name === nameOf(path));
}
