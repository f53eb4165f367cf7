/** Provisions are what a revision's files give a Galaxy. What Galaxy would not load gets a warning. */
import { posix } from 'node:path';
import type { Warning } from '../errors/shed-error.js';
import { type IndexedFile, isTestData } from '../files.js';
import type { RepositoryReference, ToolSummary } from '../galaxy/contents.js';
import { type DataTable, readDataTables, TABLES_SAMPLE } from '../galaxy/read-data-tables.js';
import { SourceFiles } from '../galaxy/source-files.js';
import type { Contents } from '../inspect/contents.js';
import { inspectFiles } from '../inspect/inspect.js';
import type { Limits } from '../limits.js';
import { ContentError } from '../xml/content-error.js';
import { attribute, children, type XmlElement } from '../xml/element.js';
import { rewritten } from '../xml/write.js';
import { readVisualization, type Visualization } from './visualizations.js';

export type ToolFile = Pick<ToolSummary, 'id' | 'version' | 'path'>;

export interface Manager {
  id: string;
  version: string;
  tool: ToolFile;
  attributes: [string, string][];
  /** The body holds the element's `<data_table>` children, as XML. */
  body: string[];
}

/** Provisions are plain JSON, so that they can be kept beside the files. */
export interface Provisions {
  /** Only the tools for the tool panel are listed here. */
  tools: ToolFile[];
  dataManagers: Manager[];
  tables: DataTable[];
  visualizations: Visualization[];
}

const MANAGERS_FILE = 'data_manager_conf.xml';
const ABOUT_LOADING = ['invalid-tool', 'unreadable-file', 'yaml-tool'];

export async function readProvisions(
  index: readonly IndexedFile[],
  read: (path: string) => Promise<Buffer>,
  limits: Limits,
): Promise<{ provisions: Provisions; references: RepositoryReference[]; warnings: Warning[] }> {
  const { contents, warnings, faults } = await inspectFiles(index, read, limits, 'tool');
  const files = new SourceFiles(index, read, limits);
  const paths = index.map(({ path }) => path).filter((path) => !isTestData(path));
  const parse = (path: string): Promise<XmlElement> => files.text(path).then((source) => files.parse(source));
  const parseAll = async (name: string): Promise<XmlElement[]> => {
    const named = paths.filter((path) => posix.basename(path) === name);
    const roots = named.map((path) =>
      parse(path).catch((error: unknown) => {
        if (!(error instanceof ContentError)) throw error;
        files.findings.warn('not-loaded', error.place, error.message);
        return [];
      }),
    );
    return (await Promise.all(roots)).flat();
  };

  const tools = contents.tools.map(({ summary }) => summary);
  const dataManagers = managersIn(await parseAll(MANAGERS_FILE), contents);
  const visualizations: Visualization[] = [];
  for (const { path } of contents.declarations.plugins.filter(({ kind }) => kind === 'visualization')) {
    visualizations.push(...readVisualization(await parse(path), paths, files.findings));
  }
  const tables = readDataTables(await parseAll(TABLES_SAMPLE), paths, files.findings);
  warnOfLeftovers(contents, files);

  const all: Warning[] = [
    ...faults.map((fault) => ({ ...fault, code: 'not-loaded' as const })),
    ...warnings.filter(({ code }) => ABOUT_LOADING.includes(code)),
    ...files.findings.warnings.filter(({ code }) => code !== 'assumed-encoding'),
  ];
  return {
    provisions: { tools: tools.filter((tool) => !managesData(tool)).map(fileOf), dataManagers, tables, visualizations },
    references: contents.references,
    warnings: [...new Map(all.map((warning) => [JSON.stringify(warning), warning])).values()],
  };
}

function managersIn(roots: readonly XmlElement[], { tools, declarations }: Contents): Manager[] {
  const elements = roots.flatMap((root) => children(root, 'data_manager'));
  return declarations.dataManagers.flatMap(({ id, version, toolPath }) => {
    const found = elements.find((each) => attribute(each, 'id') === id);
    const tool = tools.find(({ summary }) => summary.path === toolPath)?.summary;
    if (!found || !tool) return [];
    const attributes = [...found.attributes].filter(([name]) =>
      ['id', 'name', 'description', 'version'].includes(name),
    );
    const body = found.children.filter(({ name }) => name === 'data_table').map(rewritten);
    return { id, version, tool: fileOf(tool), attributes, body };
  });
}

function warnOfLeftovers({ declarations }: Contents, { findings }: SourceFiles): void {
  for (const plugin of declarations.plugins.filter(({ kind }) => kind === 'interactive_environment')) {
    findings.warn('not-loaded', plugin, 'Galaxy no longer runs interactive environments, only interactive tools.');
  }
  for (const workflow of declarations.workflows) {
    findings.warn('not-loaded', workflow, 'Galaxy loads no workflow from a toolbox. Import this file in Galaxy.');
  }
  if (declarations.datatypes.length === 0) return;
  const extensions = declarations.datatypes.map(({ extension }) => extension).join(', ');
  const message = `Galaxy takes no datatypes from a shed. Add those that it lacks to its own file: ${extensions}.`;
  findings.warn('not-loaded', { path: 'datatypes_conf.xml' }, message);
}

function managesData({ toolType }: ToolSummary): boolean {
  return toolType === 'manage_data';
}

function fileOf({ id, version, path }: ToolSummary): ToolFile {
  return { id, version, path };
}
