/** Workflows, tool lists and locks are told apart by their content. */
import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseJson, parseYaml } from '../../formats/documents.js';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { isToolList, type ListEntry, readToolList } from '../../formats/galaxy/tool-list.js';
import type { InstallFlags, Wanted } from '../../formats/galaxy/wanted.js';
import { isWorkflow, readWorkflowTools, type WorkflowDocument } from '../../formats/galaxy/workflow-tools.js';
import { hostOf } from '../../formats/shed-url.js';
import { decodeText } from '../../formats/text.js';
import { ContentError } from '../../formats/xml/content-error.js';
import { type Lock, lockFrom, TOOLBOX_FORMAT } from '../install/lock-file.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import { pinTo, type ToolboxLock, toolboxLockFrom } from './toolbox-lock.js';

export interface WantedFile {
  /** The path is absent where the source is a name. */
  path?: string;
  wanted: Wanted[];
  /** Only a workflow has built-in tools. */
  builtIn?: string[];
  /** Only a tool list has flags, entries and warnings: a wrong encoding would spoil nothing but its section labels. */
  flags?: InstallFlags;
  entries?: ListEntry[];
  warnings?: Warning[];
  lock?: Lock;
  toolboxLock?: ToolboxLock;
}

export function readWantedFile(path: string): WantedFile {
  return reportingPlaces(() => {
    const document = open(path);
    const { content } = document;
    if (isWorkflow(content))
      return readWorkflowTools(document, (from, relative) => open(join(dirname(from), relative)));
    if (isToolList(content)) return { ...readToolList(content, path), warnings: document.warnings };
    if (typeof content === 'object' && content !== null && 'requested' in content) {
      if ('sheds' in content && !('format' in content && Number(content.format) > TOOLBOX_FORMAT)) {
        const toolboxLock = toolboxLockFrom(content, path);
        const urls = new Map(toolboxLock.sheds.map((url) => [hostOf(url), url]));
        const wanted = toolboxLock.revisions.map((each) => ({
          ...pinTo(each),
          shed: urls.get(each.host),
          section: each.section,
        }));
        return { wanted, toolboxLock };
      }
      const lock = lockFrom(content, path);
      return { wanted: lock.requested, lock };
    }
    throw new ContentError('invalid-tool-list', { path }, "It has neither a workflow's `steps` nor a list of `tools`.");
  });
}

/** Merges the flags of the tool lists. Where they disagree, the last one wins. */
export function flagsOf(files: readonly WantedFile[]): InstallFlags {
  return files.reduce((all, file) => ({ ...all, ...file.flags }), {});
}

export function reportingPlaces<Result>(work: () => Result): Result {
  try {
    return work();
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
