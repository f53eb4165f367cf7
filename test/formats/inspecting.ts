import { expect } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { inspectFiles } from '../../src/formats/inspect/inspect.js';
import { DEFAULT_LIMITS, type Limits } from '../../src/formats/limits.js';

export type Files = Record<string, string | Buffer>;

export function indexed(files: Files) {
  const opened: string[] = [];
  const index = Object.entries(files).map(([path, content]) => ({
    path,
    size: Buffer.byteLength(content),
    sha256: sha256Of(content),
    executable: false,
  }));
  const read = async (path: string) => {
    opened.push(path);
    return Buffer.from(files[path]!);
  };
  return { index, read, opened };
}

/** Inspects files given by path. `opened` lists what was read. */
export async function inspect(files: Files, limits: Partial<Limits> = {}) {
  const { index, read, opened } = indexed(files);
  return { ...(await inspectFiles(index, read, { ...DEFAULT_LIMITS, ...limits })), opened };
}

export function toolXml(body = '', attributes = 'id="sort" name="Sort" version="1.0"') {
  return `<tool ${attributes}>${body}</tool>`;
}

export function finding(code: string, path: string, line: number | undefined, words: string) {
  return { code, path, line, message: expect.stringContaining(words) };
}

export function repeat(count: number, text: (index: number) => string) {
  return Array.from({ length: count }, (_, index) => text(index)).join('');
}
