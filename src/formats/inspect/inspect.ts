/** An inspection reads what a revision's files declare. What cannot be installed is a fault; the rest only warns. */
import { posix } from 'node:path';
import { describeApp } from '../aiidalab/app.js';
import { readApp } from '../aiidalab/read-app.js';
import { type CitationFile, findCitationFile, MAX_CFF_BYTES, readCff } from '../citation/read-cff.js';
import { declaredWorkflows } from '../dockstore/declared-workflows.js';
import type { Fault, Warning } from '../errors/shed-error.js';
import { withoutUndefined } from '../fields.js';
import { comparePaths, type IndexedFile, isTestData, isYamlName } from '../files.js';
import { CONFIG_FILES, type ConfigFile } from '../galaxy/config-files.js';
import { readPlugin } from '../galaxy/declarations.js';
import { TABLES_SAMPLE } from '../galaxy/read-data-tables.js';
import { ShippedData } from '../galaxy/shipped-data.js';
import { SourceFiles } from '../galaxy/source-files.js';
import { readTool } from '../galaxy/tool.js';
import { readWorkflowNeeds } from '../galaxy/workflow-needs.js';
import { mayBeWorkflow, readWorkflow } from '../galaxy/workflow.js';
import { claimsToBeYamlTool, mayBeYamlTool } from '../galaxy/yaml-tool.js';
import type { Limits } from '../limits.js';
import type { InstallableType } from '../names.js';
import { RECORD_LIMITS } from '../record-limits.js';
import { clipped } from '../text.js';
import { highestVersion, isPep440, withoutSpaces } from '../versions.js';
import { ContentError } from '../xml/content-error.js';
import { rootTagOf } from '../xml/markup.js';
import type { Contents } from './contents.js';
import { describeContents } from './describe-contents.js';

export interface Inspection {
  contents: Contents;
  warnings: Warning[];
  faults: Fault[];
}

export async function inspectFiles(
  index: readonly IndexedFile[],
  read: (path: string) => Promise<Buffer>,
  limits: Limits,
  type?: InstallableType,
): Promise<Inspection> {
  const files = new SourceFiles(index, read, limits);
  const contents: Contents = {
    tools: [],
    declarations: { dataManagers: [], plugins: [], packages: [], datatypes: [], workflows: [] },
    references: [],
    dependencyDescription: null,
    version: null,
    description: {},
  };
  const paths = index
    .map(({ path }) => path)
    // Test data may be anything, broken tools included.
    .filter((path) => !isTestData(path))
    .sort(comparePaths);

  // Galaxy never gets an app, so nothing in one is a tool or a pin.
  const forGalaxy = type === 'app' ? [] : paths;
  const data = await inspectDataTables(index, forGalaxy, files);
  for (const path of forGalaxy) {
    if (configFileAt(path)) continue;
    if (isYamlName(path) && (await attempt(files, 'warn', () => inspectYamlTool(path, files, contents, data))))
      continue;
    if (/\.xml$/i.test(path)) await attempt(files, 'warn', () => inspectXml(path, files, contents, data));
    else if (mayBeWorkflow(path)) await attempt(files, 'warn', () => inspectWorkflow(path, files, contents));
  }
  await attempt(files, 'warn', async () => {
    if (type === 'app') return;
    contents.declarations.workflows = await declaredWorkflows(contents.declarations.workflows, index, files);
  });
  // Config files are read second, because data managers name tools.
  for (const path of forGalaxy) {
    const config = configFileAt(path);
    if (config) await attempt(files, config.ifUnreadable, () => inspectConfig(path, config, files, contents, data));
  }

  if (type === 'app' || (type === undefined && contents.tools.length === 0)) {
    const app = await attempt(files, 'warn', () => readApp(paths, files, type === 'app'));
    if (app ?? type) contents.declarations.app = app ?? { metadata: {}, environment: {} };
  }

  const workflowPaths = contents.declarations.workflows.map(({ path }) => path);
  contents.workflowNeeds = await attempt(files, 'warn', () => readWorkflowNeeds(workflowPaths, files));

  const citationFile = findCitationFile(index.toSorted((left, right) => comparePaths(left.path, right.path)));
  const citation = citationFile && (await attempt(files, 'warn', () => inspectCitation(citationFile, files)));

  warnOfRepeatedIds(contents, files);
  warnOfUnlistedManagers(contents, files);
  contents.version = declaredVersion(contents) ?? null;
  contents.citationLicense = citation?.license && clipped(citation.license, RECORD_LIMITS.license);
  contents.description = {
    ...describeContents(contents, paths, citation),
    ...withoutUndefined(describeApp(contents.declarations.app?.metadata ?? {})),
  };
  return { contents, warnings: files.findings.warnings, faults: files.findings.faults };
}

type Clues = Pick<Contents, 'declarations' | 'references'> & { tools: Pick<Contents['tools'][number], 'summary'>[] };

export function guessType({ tools, declarations, references }: Clues): InstallableType {
  const { dataManagers, plugins, datatypes, workflows, packages, app } = declarations;
  if (app) return 'app';
  if (dataManagers.length > 0) return 'data_manager';
  if (tools.length > 0)
    return tools.every(({ summary }) => summary.toolType === 'manage_data') ? 'data_manager' : 'tool';
  if (plugins[0]) return plugins[0].kind;
  if (datatypes.length > 0) return 'datatype';
  if (workflows.length > 0) return 'workflow';
  if (packages.length > 0 || references.some(({ legacy }) => legacy)) return 'package';
  return references.length > 0 ? 'suite' : 'tool';
}

/** Records a file's error as a finding, so that one bad file does not hide the next. */
async function attempt<Found>(
  files: SourceFiles,
  ifUnreadable: 'warn' | 'refuse',
  inspect: () => Promise<Found>,
): Promise<Found | undefined> {
  const { budget, findings } = files;
  const hadBudget = !budget.exhausted;
  try {
    if (hadBudget) return await inspect();
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    if (ifUnreadable === 'refuse' || budget.exhausted) findings.refuse(error.code, error.place, error.message);
    else findings.warn('unreadable-file', error.place, error.message);
  }
  return undefined;
}

/** Knows tools and plugins by their root element. Other XML is not parsed, unless a tool imports it. */
async function inspectXml(path: string, files: SourceFiles, contents: Contents, data: ShippedData): Promise<void> {
  const source = await files.text(path);
  const root = rootTagOf(source.text)?.tag;
  if (root === undefined) throw new ContentError('invalid-xml', { path, line: 1 }, 'The file holds no XML.');
  if (root === 'visualization' || root === 'interactive_environment') {
    contents.declarations.plugins.push(readPlugin(await files.parse(source), root));
  } else if (root === 'tool') {
    await attempt(files, 'refuse', async () => {
      const tool = await readTool(source, files, data);
      if (tool) contents.tools.push(tool);
    });
  }
}

/** Reports whether the file was taken for a tool. Other YAML is not parsed. */
async function inspectYamlTool(
  path: string,
  files: SourceFiles,
  contents: Contents,
  data: ShippedData,
): Promise<boolean> {
  const source = await files.text(path);
  if (!mayBeYamlTool(source)) return false;
  const tool = await attempt(files, claimsToBeYamlTool(source) ? 'refuse' : 'warn', () =>
    readTool(source, files, data),
  );
  if (tool) contents.tools.push(tool);
  return true;
}

async function inspectDataTables(
  index: readonly IndexedFile[],
  paths: readonly string[],
  files: SourceFiles,
): Promise<ShippedData> {
  const data = new ShippedData(
    index.map(({ path }) => path),
    files.findings,
  );
  for (const path of paths.filter((each) => posix.basename(each) === TABLES_SAMPLE)) {
    try {
      data.declare(await files.parse(await files.text(path)));
    } catch (error) {
      if (!(error instanceof ContentError)) throw error;
      if (files.budget.exhausted) files.findings.refuse(error.code, error.place, error.message);
      else files.findings.warn('not-loaded', error.place, `Galaxy takes no table from this file. ${error.message}`);
    }
  }
  return data;
}

async function inspectWorkflow(path: string, files: SourceFiles, contents: Contents): Promise<void> {
  const workflow = readWorkflow(await files.text(path), files);
  if (workflow) contents.declarations.workflows.push(workflow);
}

async function inspectCitation({ path, size }: IndexedFile, files: SourceFiles): Promise<CitationFile | undefined> {
  if (size > MAX_CFF_BYTES) {
    files.findings.warn('invalid-citation', { path }, `The file has ${size} bytes; at most ${MAX_CFF_BYTES} are read.`);
    return undefined;
  }
  const source = await files.text(path);
  files.willParse(source);
  const { file, problems } = readCff(source);
  for (const { place, message } of problems) files.findings.warn('invalid-citation', place, message);
  return file;
}

function configFileAt(path: string): ConfigFile | undefined {
  const name = posix.basename(path).toLowerCase();
  return CONFIG_FILES.find((config) => config.name === name);
}

async function inspectConfig(
  path: string,
  config: ConfigFile,
  files: SourceFiles,
  contents: Contents,
  data: ShippedData,
): Promise<void> {
  const root = await files.parse(await files.text(path), { externalEntities: false });
  if (root.name !== config.root) {
    files.findings.warn('unreadable-file', root, `The root element is <${root.name}>, not <${config.root}>.`);
    return;
  }
  if (!path.endsWith(config.name)) {
    files.findings.warn('unreadable-file', { path }, `Galaxy finds this file only as ${config.name}, in lower case.`);
  }
  config.read(root, contents, files.findings, data);
}

function warnOfRepeatedIds({ tools }: Contents, { findings }: SourceFiles): void {
  const firstPaths = new Map<string, string>();
  for (const { id, version, path } of tools.map(({ summary }) => summary)) {
    const key = JSON.stringify([id, version]);
    const first = firstPaths.get(key);
    if (first === undefined) firstPaths.set(key, path);
    else findings.warn('invalid-tool', { path }, `${first} is also "${id}" ${version}; Galaxy loads only one of them.`);
  }
}

function warnOfUnlistedManagers({ tools, declarations }: Contents, { findings }: SourceFiles): void {
  const listed = new Set(declarations.dataManagers.map(({ toolPath }) => toolPath));
  for (const { summary } of tools) {
    if (summary.toolType !== 'manage_data' || listed.has(summary.path)) continue;
    findings.warn('invalid-tool', summary, 'Galaxy loads a data manager only if data_manager_conf.xml names it.');
  }
}

function declaredVersion({ tools, declarations: { plugins, packages, workflows, app } }: Contents): string | undefined {
  if (app) return [app.metadata.version ?? ''].find(isPep440);
  const declaring = tools.length > 0 ? tools.map(({ summary }) => summary) : [...plugins, ...packages, ...workflows];
  return highestVersion(declaring.flatMap(({ version }) => withoutSpaces(version ?? '') || []));
}
