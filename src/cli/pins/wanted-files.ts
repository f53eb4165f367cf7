/** Workflows, tool lists and locks are told apart by their content. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { isToolList, type ListEntry, readToolList } from '../../formats/galaxy/tool-list.js';
import type { InstallFlags, ParsedFile, Wanted } from '../../formats/galaxy/wanted.js';
import {
  isWebPage,
  isWorkflow,
  parseFile,
  readWorkflowTools,
  type WorkflowLink,
} from '../../formats/galaxy/workflow-tools.js';
import { hostOf } from '../../formats/shed-url.js';
import { decodeText, isBinary } from '../../formats/text.js';
import { ContentError } from '../../formats/xml/content-error.js';
import { lineAt } from '../../formats/xml/markup.js';
import { failureFor, RemoteError } from '../failures.js';
import { type Lock, lockFrom, TOOLBOX_FORMAT } from '../install/lock-file.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import { pinTo, type ToolboxLock, toolboxLockFrom } from './toolbox-lock.js';

export interface WantedFile {
  /** The path is absent where the source is a name. */
  path?: string;
  wanted: Wanted[];
  /** Only a workflow has built-in tools, and links to subworkflows. */
  builtIn?: string[];
  links?: WorkflowLink[];
  /** Each problem has kept a shed from reading one of a published revision's workflows. */
  problems?: string[];
  /** Only a tool list has flags, entries and warnings: a wrong encoding would spoil nothing but its section labels. */
  flags?: InstallFlags;
  entries?: ListEntry[];
  warnings?: Warning[];
  lock?: Lock;
  toolboxLock?: ToolboxLock;
}

const OTHER_FILE = 'Name a Galaxy workflow, a tool list of Ephemeris, a shed.lock, or OWNER/NAME.';

export function readWantedFile(path: string): Promise<WantedFile> {
  return reportingPlaces(async () => {
    const file = open(path);
    const { content } = file;
    const has = (key: string): boolean => typeof content === 'object' && content !== null && key in content;
    if (has('cwlVersion')) throw wrongFile(path, 'It is written in CWL, and names no Galaxy tools.');
    if (has('workflows') && /^\.dockstore\.ya?ml$/i.test(basename(path))) {
      throw wrongFile(path, 'It only lists workflows.', 'Name the files in its `primaryDescriptorPath`s.');
    }
    if (isWorkflow(content)) return readWorkflowTools(file, (from, name) => Promise.resolve(openBeside(from, name)));
    if (isToolList(content)) return { ...readToolList(file), warnings: file.warnings };
    if (has('requested') || (has('format') && has('revisions'))) return lockIn(file);
    if (Array.isArray(content) && content.length > 0 && content.every((entry) => 'owner' in Object(entry))) {
      throw wrongFile(path, 'Its entries stand at the top level.', 'Put them below a key `tools`.');
    }
    const neither = "It has neither a workflow's `steps` nor a list of `tools`.";
    throw wrongFile(path, file.text.trim() === '' ? `It is empty. ${neither}` : neither);
  });
}

function lockIn({ path, content }: ParsedFile): WantedFile {
  if (Number((content as { format?: unknown }).format) !== TOOLBOX_FORMAT) {
    const lock = lockFrom(content, path);
    return { wanted: lock.requested.map((request) => ({ ...request, origin: path })), lock };
  }
  const toolboxLock = toolboxLockFrom(content, path);
  const urls = new Map(toolboxLock.sheds.map((url) => [hostOf(url), url]));
  const wanted = toolboxLock.revisions.map((each) => {
    return { ...pinTo(each), shed: urls.get(each.host), section: each.section, origin: path };
  });
  return { wanted, toolboxLock };
}

/** Merges the flags of the tool lists. Where they disagree, the last one wins. */
export function flagsOf(files: readonly WantedFile[]): InstallFlags {
  return files.reduce((all, file) => ({ ...all, ...file.flags }), {});
}

/** Moves each flag that would lose in `flagsOf` from its list into the list's entries. */
export function withFlagsKept(files: readonly WantedFile[]): WantedFile[] {
  const merged = flagsOf(files);
  return files.map((file) => {
    const lost = Object.entries(file.flags ?? {}).filter(([flag, value]) => Reflect.get(merged, flag) !== value);
    if (lost.length === 0) return file;
    const wanted = file.wanted.map((wish) => ({ ...wish, flags: { ...Object.fromEntries(lost), ...wish.flags } }));
    return { ...file, wanted };
  });
}

export async function reportingPlaces<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    throw ShedError.of([
      { code: 'invalid-tool-list', path: error.place.path, line: error.place.line, message: error.message },
    ]);
  }
}

function openBeside(from: string, name: string): ParsedFile | undefined {
  const path = isAbsolute(name) ? name : join(dirname(from), name);
  return existsSync(path) && statSync(path).isFile() ? open(path) : undefined;
}

function open(path: string): ParsedFile & { warnings: Warning[] } {
  if (!existsSync(path)) {
    const failure = failureFor({ code: 'file-error', message: `There is no file ${path}.` });
    throw new RemoteError({
      ...failure,
      advice: /\.lock$/.test(path) ? 'Check the path, or write it with `shed lock`.' : 'Check the path.',
    });
  }
  const stats = statSync(path);
  if (stats.isDirectory()) throw wrongFile(path, 'It is a directory.');
  const most = LOCAL_LIMITS.parsedFileBytes;
  if (stats.size > most) throw wrongFile(path, `It has ${stats.size} bytes, and at most ${most} are read.`);
  const bytes = readFileSync(path);
  if (isBinary(bytes)) throw wrongFile(path, 'It is not a text file.');
  const source = { path, ...decodeText(bytes) };
  if (isWebPage(source.text)) throw wrongFile(path, 'It is a web page.', 'Download the raw file that the page shows.');
  if (/^\s*<(\?xml|tool|repositories)/.test(source.text)) throw wrongFile(path, 'It is XML.');
  const conflict = /^<{7} /m.exec(source.text);
  if (conflict) {
    const place = { path, line: lineAt(source.text, conflict.index) };
    throw new ContentError('invalid-tool-list', place, 'A merge conflict is not resolved.');
  }
  const guess: Warning = { code: 'assumed-encoding', path, message: `It was read as ${source.encoding}.` };
  return { ...parseFile(source), warnings: source.assumed ? [guess] : [] };
}

/** The file is of another kind, so there is no place in it to mend. */
function wrongFile(path: string, message: string, advice = OTHER_FILE): RemoteError {
  const code = 'invalid-tool-list';
  return new RemoteError({ code, detail: `${path}: ${message}`, advice, errors: [{ code, path, message }] });
}
