/** Workflows, tool lists and locks, told apart by their content. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseJson, parseYaml } from '../../formats/documents.js';
import { type InstallFlags, isToolList, readToolList } from '../../formats/galaxy/tool-list.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { isWorkflow, readWorkflowTools, type WorkflowDocument } from '../../formats/galaxy/workflow-tools.js';
import { decodeText } from '../../formats/text.js';
import { ContentError } from '../../formats/xml/content-error.js';
import { ShedError, type Warning } from '../../platform/errors/shed-error.js';
import { type Lock, lockFrom } from '../install/lock-file.js';
import { LOCAL_LIMITS } from '../stored-archive.js';

export interface WantedFile {
  wanted: Wanted[];
  /** Of a workflow. */
  builtIn?: string[];
  /** Of a tool list, whose section labels are the only text that a wrong encoding would spoil. */
  flags?: InstallFlags;
  warnings?: Warning[];
  lock?: Lock;
}

export function readWantedFile(path: string): WantedFile {
  try {
    const document = open(path);
    const { content } = document;
    if (isWorkflow(content))
      return readWorkflowTools(document, (from, relative) => open(join(dirname(from), relative)));
    if (isToolList(content)) return { ...readToolList(content, path), warnings: document.warnings };
    if (typeof content === 'object' && content !== null && 'requested' in content) {
      const lock = lockFrom(content, path);
      return { wanted: lock.requested, lock };
    }
    throw new ContentError('invalid-tool-list', { path }, "It has neither a workflow's `steps` nor a list of `tools`.");
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    throw ShedError.of([
      { code: 'invalid-tool-list', path: error.place.path, line: error.place.line, message: error.message },
    ]);
  }
}

function open(path: string): WorkflowDocument & { warnings: Warning[] } {
  const stats = statSync(path);
  if (stats.isDirectory() || stats.size > LOCAL_LIMITS.parsedFileBytes) {
    throw new ContentError(
      'invalid-tool-list',
      { path },
      stats.isDirectory() ? 'It is a directory.' : 'It is too large.',
    );
  }
  const source = { path, ...decodeText(readFileSync(path)) };
  const guess: Warning = { code: 'assumed-encoding', path, message: `It was read as ${source.encoding}.` };
  const isJson = /^\s*\{/.test(source.text) && !/\.ya?ml(\.lock)?$/i.test(path);
  return { path, content: isJson ? parseJson(source) : parseYaml(source), warnings: source.assumed ? [guess] : [] };
}
