/** An outline is all that a shed needs to judge an upload, without its bytes. */
import type { ComparedFile, ComparedTool } from '../galaxy/changed-tools.js';
import { isDocumentOrTest } from '../galaxy/file-roles.js';
import type { Contents } from './contents.js';

export interface Outline {
  /** The version is the one that the files declare. */
  version: string | null;
  tools: ComparedTool[];
  /** Each file is one text, as `writeFileLine` makes it, because a request may hold only so many values. */
  files: string[];
}

export const FILE_LINE = /^([0-9a-f]{64}) ([x-]) (.{1,800})$/su;

/** Leaves out the documents and test data that no tool uses, which are most of a large package. */
export function outlineOf(files: readonly ComparedFile[], { version, tools }: Contents): Outline {
  const used = new Set(tools.flatMap(({ usage }) => usage?.files ?? []));
  return {
    version,
    tools: tools.map(({ summary: { id, version, path }, digest, usage }) => ({ id, version, path, digest, usage })),
    files: files.filter(({ path }) => used.has(path) || !isDocumentOrTest(path)).map(writeFileLine),
  };
}

function writeFileLine({ sha256, executable, path }: ComparedFile): string {
  return `${sha256} ${executable ? 'x' : '-'} ${path}`;
}

export function readFileLine(line: string): ComparedFile {
  const [, sha256 = '', mode, path = ''] = FILE_LINE.exec(line) ?? [];
  return { sha256, executable: mode === 'x', path };
}
