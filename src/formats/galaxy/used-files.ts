/** A tool uses the files that its XML names, and those that they name or import in turn. */
import { posix } from 'node:path';
import { comparePaths, type IndexedFile } from '../files.js';
import { decodeText, isBinary } from '../text.js';
import { wildcardToRegExp } from '../wildcard.js';
import { ContentError } from '../xml/content-error.js';
import { decodeXml } from '../xml/decode.js';
import { attribute, child, children, descendants, type XmlElement } from '../xml/element.js';
import { expandEntities } from '../xml/entities.js';
import { rootTagOf } from '../xml/markup.js';
import { parseXml } from '../xml/parse.js';
import { isDocumentOrTest, isNoticeOrTest } from './file-roles.js';
import { mentionedPaths, pathsInToolDirectory, withoutComments, withoutTemplateComments } from './mentions.js';
import { TABLES_SAMPLE } from './read-data-tables.js';

export interface Usage {
  /** The line is that of the `<tool>` element. */
  line: number;
  files: string[];
  /**
   * Says which of the files that no tool names this one may use: `any` if it hands its whole directory to a program,
   * and `none` if it lists its `<required_files>`.
   */
  unnamed: 'any' | 'none' | 'unknown';
}

// What is not traced within these limits counts as a file that no tool names.
const MAX_FILES = { tool: 500, revision: 8000 };
const MAX_BYTES = { file: 1024 * 1024, revision: 32 * 1024 * 1024 };
const MAX_PATTERNS = 50;
const MAX_WILDCARDS = 3;

const TEMPLATES = ['command', 'version_command', 'configfile', 'environment_variable'];
/** A YAML tool's document may hold its command in these fields instead. */
const YAML_TEMPLATES = ['shell_command', 'base_command', 'arguments', 'configfiles'];
const PLAIN_NAME = /^[\p{L}\p{N}_.+@~-]+$/u;

/** Each data table of the revision has the names of its files here. */
type Tables = ReadonlyMap<string | null, string[]>;

/** Traces the tools of one revision, and reads each file once. */
export class UsedFiles {
  private readonly sizes: ReadonlyMap<string, number>;
  private readonly byName = new Map<string, string[]>();
  private readonly oddNames: string[];
  /** A file is null here if it is a tool or holds macros, whose changes show in the digest of the expanded XML. */
  private readonly mentions = new Map<string, string[] | null>();
  private tables?: Promise<Tables>;
  private readonly left = { files: MAX_FILES.revision, bytes: MAX_BYTES.revision };

  constructor(
    index: readonly IndexedFile[],
    private readonly read: (path: string) => Promise<Buffer>,
  ) {
    this.sizes = new Map(index.map(({ path, size }) => [path, size]));
    for (const path of this.sizes.keys()) {
      if (isNoticeOrTest(path)) continue;
      const name = posix.basename(path);
      if (this.byName.get(name)?.push(path) === undefined) this.byName.set(name, [path]);
    }
    this.oddNames = [...this.byName.keys()].filter((name) => !PLAIN_NAME.test(name)).slice(0, MAX_PATTERNS);
  }

  /** Takes a tool whose macros are expanded. */
  async of(tool: XmlElement): Promise<Usage> {
    const folder = posix.dirname(tool.path);
    const template = withoutTemplateComments(
      [...descendants(tool, ...TEMPLATES), ...descendants(child(tool, 'document'), ...YAML_TEMPLATES).flatMap(leavesOf)]
        .map(({ text }) => text)
        .join('\n'),
    );
    const explicit = [...new Set(pathsInToolDirectory(template))];
    const spelled = explicit.filter((path) => /[^*./]/.test(path));
    const required = this.required(folder, child(tool, 'required_files'));
    const queue = new Set([
      ...spelled.slice(0, MAX_PATTERNS).flatMap((path) => this.below(folder, path)),
      ...(required ?? []),
      ...[...this.namesIn(template), ...attachedNames(tool, await this.tablesFor(tool))].flatMap((name) =>
        this.find(name, folder, folder),
      ),
    ]);

    const files: string[] = [];
    const room = Math.min(MAX_FILES.tool, this.left.files);
    for (const path of queue) {
      if (files.length >= room) break;
      const names = await this.mentionsOf(path);
      if (names !== null) files.push(path);
      for (const name of names ?? []) for (const next of this.find(name, posix.dirname(path), folder)) queue.add(next);
    }
    this.left.files -= files.length;

    const needsEnvironment = descendants(tool, 'requirement').some(
      (each) => attribute(each, 'type') === 'set_environment',
    );
    const isOpen = spelled.length < explicit.length || needsEnvironment;
    const unnamed = files.length >= room ? 'any' : required ? 'none' : isOpen ? 'any' : 'unknown';
    return { line: tool.line, files: files.sort(comparePaths), unnamed };
  }

  /** Returns the file at that path or, without documents and tests, those in that folder or of that pattern. */
  private below(folder: string, relative: string): string[] {
    const path = posix.join(folder, relative).replace(/\/$/, '');
    if (this.sizes.has(path)) return [path];
    const patterns = [path, `${path}/*`].map(fnmatch);
    return [...this.sizes.keys()].filter((each) => patterns.some((test) => test?.(each)) && !isDocumentOrTest(each));
  }

  /** Returns undefined if there is no list, or if it has a pattern that is not matched here, such as a regex. */
  private required(folder: string, list: XmlElement | undefined): string[] | undefined {
    const [includes, excludes] = [children(list, 'include').map(matcherOf), children(list, 'exclude').map(matcherOf)];
    if (!list || includes.includes(undefined) || includes.length + excludes.length > MAX_FILES.tool) return undefined;
    const prefix = folder === '.' ? '' : `${folder}/`;
    const literals = new Set(children(list, 'include').map((include) => attribute(include, 'path')));
    return [...this.sizes.keys()].filter((path) => {
      const matches = (test: Matcher | undefined): boolean => test?.(path.slice(prefix.length)) ?? false;
      if (!path.startsWith(prefix) || !includes.some(matches) || excludes.some(matches)) return false;
      return literals.has(path.slice(prefix.length)) || !isDocumentOrTest(path);
    });
  }

  /** Looks beside the file that gives the name, then beside the tool, and then in the folders below the tool. */
  private find(name: string, folder: string, toolFolder: string): string[] {
    const namesakes = this.byName.get(posix.basename(name)) ?? [];
    const beside = [folder, toolFolder].map((each) => posix.join(each, name)).find((path) => namesakes.includes(path));
    if (beside !== undefined) return [beside];
    const inReach = namesakes.filter((path) => toolFolder === '.' || path.startsWith(`${toolFolder}/`));
    // The start of a name may be a variable, as in $dir/lib/a.py, so the longest ending that fits decides.
    const parts = name.split('/').slice(-10);
    const shortest = parts.at(-1) === '__init__.py' ? 2 : 1;
    for (let length = parts.length; length >= shortest; length--) {
      const ending = `/${parts.slice(-length).join('/')}`;
      const found = inReach.filter((path) => `/${path}`.endsWith(ending));
      if (found.length > 0) return found;
    }
    return [];
  }

  private namesIn(text: string): string[] {
    const words = [...mentionedPaths(text)].filter((word) => this.byName.has(posix.basename(word)));
    return [...words, ...this.oddNames.filter((name) => text.includes(name))];
  }

  private async tablesFor(tool: XmlElement): Promise<Tables> {
    const usesTables = descendants(tool, 'options').some((options) => options.attributes.has('from_data_table'));
    return usesTables ? (this.tables ??= this.readTables()) : new Map();
  }

  /** A sample that cannot be read names no files. Whether Galaxy can load it is judged elsewhere. */
  private async readTables(): Promise<Tables> {
    const tables = new Map<string | null, string[]>();
    for (const path of (this.byName.get(TABLES_SAMPLE) ?? []).slice(0, MAX_PATTERNS)) {
      if ((this.sizes.get(path) ?? 0) > MAX_BYTES.file) continue;
      try {
        const root = parseXml(expandEntities(decodeXml(await this.read(path)).text, path), path);
        for (const table of children(root, 'table')) {
          const files = children(table, 'file').map((file) => posix.basename(attribute(file, 'path') ?? ''));
          tables.set(attribute(table, 'name'), files);
        }
      } catch (error) {
        if (!(error instanceof ContentError)) throw error;
      }
    }
    return tables;
  }

  private async mentionsOf(path: string): Promise<string[] | null> {
    const [known, size] = [this.mentions.get(path), this.sizes.get(path) ?? 0];
    if (known !== undefined) return known;
    if (size > Math.min(MAX_BYTES.file, this.left.bytes)) return [];
    this.left.bytes -= size;
    const bytes = await this.read(path);
    const text = isBinary(bytes) ? '' : decodeText(bytes).text;
    const isToolXml = /\.xml$/i.test(path) && ['tool', 'macros'].includes(rootTagOf(text)?.tag ?? '');
    const names = isToolXml ? null : this.namesIn(withoutComments(text));
    this.mentions.set(path, names);
    return names;
  }
}

/** Returns the names of a tool's code files, and of the samples that Galaxy fills its options from. */
function attachedNames(tool: XmlElement, tables: Tables): string[] {
  const options = descendants(child(tool, 'inputs'), 'options');
  return [
    ...children(tool, 'code').flatMap((code) => attribute(code, 'file') ?? []),
    ...options.flatMap((each) => attribute(each, 'from_file') ?? []).flatMap((file) => [file, `${file}.sample`]),
    ...options
      .flatMap((each) => attribute(each, 'from_data_table') ?? [])
      .flatMap((table) => tables.get(table) ?? `${table}.loc`)
      .map((file) => `${file}.sample`),
  ];
}

type Matcher = (path: string) => boolean;

function matcherOf(entry: XmlElement): Matcher | undefined {
  const [type, wanted] = [attribute(entry, 'type') ?? 'literal', attribute(entry, 'path') ?? ''];
  if (type === 'literal') return (path) => path === wanted;
  if (type === 'prefix') return (path) => path.startsWith(wanted);
  return type === 'glob' ? fnmatch(wanted) : undefined;
}

/** Returns undefined for a pattern with so many wildcards that matching it could take long. */
function fnmatch(wildcard: string): Matcher | undefined {
  const simple = wildcard.replace(/\*+/g, '*');
  if (simple.split('*').length - 1 > MAX_WILDCARDS) return undefined;
  const pattern = wildcardToRegExp(simple);
  return (path) => pattern.test(path);
}

function leavesOf(element: XmlElement): XmlElement[] {
  return element.children.length === 0 ? [element] : element.children.flatMap(leavesOf);
}
