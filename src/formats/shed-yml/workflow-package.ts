/** A directory with a `.dockstore.yml` and no `.shed.yml` is one package, which holds the workflows that it declares. */
import { readFileSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { indexLooseFiles } from '../archive/loose-files.js';
import type { PackableFile } from '../archive/pack.js';
import {
  concernsGalaxy,
  DOCKSTORE_YML,
  type DockstoreYml,
  GITHUB_FOLDER,
  isDockstoreYml,
  MAX_DOCKSTORE_BYTES,
  readDockstoreYml,
} from '../dockstore/dockstore-yml.js';
import { toSlug } from '../dockstore/workflow-ids.js';
import type { Fault, Warning } from '../errors/shed-error.js';
import { isTestData, isYamlName } from '../files.js';
import { isWorkflowName } from '../galaxy/workflow.js';
import { claimsToBeYamlTool } from '../galaxy/yaml-tool.js';
import { inspectFiles } from '../inspect/inspect.js';
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { installableNameProblem } from '../names.js';
import { sourceOf } from '../shaped-file.js';
import { ContentError } from '../xml/content-error.js';
import { decodeXml } from '../xml/decode.js';
import { rootTagOf } from '../xml/markup.js';
import { SHED_YML } from './config.js';
import { glob, targetOf } from './glob.js';
import { fileOnDisk, type Selection, selectFiles } from './select.js';

/** Windows makes it hard to start a name with a dot, and Notepad adds an ending. */
const NEAR_MISS = /^(dockstore\.ya?ml|\.?dockstore\.ya?ml\.txt)$/i;
/** These go with the workflows, whichever folders they are in. */
const SHARED = /^((readme|changelog|licen[sc]e|citation)[^/]*$|repository_dependencies\.xml$|test-data(\/|$))/i;
const MAX_PROBLEMS = 100;
const INSTALLED_ROOTS = ['tool', 'visualization', 'interactive_environment'];

interface Declaring {
  own: PackableFile;
  /** The files are all that the directory has to pack. */
  files: PackableFile[];
  declared: DockstoreYml;
}

/** Returns the directory's `.dockstore.yml` with what it declares, if it is about Galaxy. */
function lookUpDockstoreYml(directory: string): Declaring | undefined {
  const path = [...glob(directory, '.*'), ...glob(directory, `${GITHUB_FOLDER}/.*`)].find(isDockstoreYml);
  const stats = path === undefined ? undefined : targetOf(join(directory, path));
  if (path === undefined || !stats?.isFile() || basename(directory) === GITHUB_FOLDER) return undefined;
  const { files } = selectFiles(directory, {});
  const own = fileOnDisk(path, join(directory, path), stats);
  if (stats.size > MAX_DOCKSTORE_BYTES) {
    const message = `At most ${MAX_DOCKSTORE_BYTES} bytes are read, and the file has more.`;
    const problems = [new ContentError('invalid-content', { path }, message)];
    return { own, files, declared: { folder: '.', entries: [], withheld: [], problems, oddities: [] } };
  }
  const declared = readDockstoreYml(
    sourceOf(path, readFileSync(join(directory, path))),
    files.map((file) => file.path),
  );
  return concernsGalaxy(declared) ? { own, files, declared } : undefined;
}

export function declaresWorkflows(directory: string): boolean {
  return lookUpDockstoreYml(directory) !== undefined;
}

/** A faulty file counts too, so that it is reported rather than passed over. */
export function publishesWorkflows(directory: string): boolean {
  const { entries = [], problems = [] } = lookUpDockstoreYml(directory)?.declared ?? {};
  return entries.length + problems.length > 0;
}

/** Reports whether one of the files is a tool or a plugin, which must not go missing beside workflows. */
export function holdsTool(directory: string, files: readonly PackableFile[]): boolean {
  return files.some(({ path, size }) => {
    if (isTestData(path) || size > DEFAULT_LIMITS.parsedFileBytes) return false;
    const read = (): Buffer => readFileSync(join(directory, path));
    if (isYamlName(path)) return claimsToBeYamlTool(sourceOf(path, read()));
    return /\.xml$/i.test(path) && INSTALLED_ROOTS.includes(rootTagOf(decodeXml(read()).text)?.tag ?? '');
  });
}

export function isWithin(folders: readonly string[], path: string): boolean {
  return folders.some((folder) => folder === '.' || `${path}/`.startsWith(`${folder}/`));
}

/**
 * Returns the package's files and name, or undefined if the directory declares no Galaxy workflow.
 * `findNested` returns the folders that are packages of their own.
 */
export async function readWorkflowPackage(
  directory: string,
  { name: givenName, limits }: { name?: string; limits: Limits },
  findNested: () => string[],
): Promise<(Selection & { name: string }) | undefined> {
  const found = lookUpDockstoreYml(directory);
  if (!found) return undefined;
  const { own, declared } = found;
  const selection = selectFiles(directory, {
    keeps: chooseFiles(directory, found, findNested()),
    linkedFolderWarning: (folder) => ({
      code: 'odd-dockstore-yml',
      path: folder,
      message: 'The linked folder is left out. Put its files in its place, or links to them.',
    }),
  });

  const name = givenName ?? toSlug(basename(directory).toLowerCase(), /[^\w-]+/g);
  const problem = givenName === undefined ? installableNameProblem(name) : undefined;
  const refuse = (message: string): number => selection.faults.push(faultOf({ place: own, message }));
  if (problem) refuse(`The directory gives the name "${name}", which ${problem}. Rename it, or give --name.`);
  if (declared.entries.length + declared.problems.length === 0 && !holdsTool(directory, selection.files)) {
    refuse('Every Galaxy workflow has `publish: false`. Set it to true for those to publish.');
  }
  selection.faults.push(...faultsOf(declared), ...(await descriptorFaults(found, limits)));
  return { ...selection, name, files: [own, ...selection.files] };
}

/** Keeps the folders of the declared workflows, so that a file at the top of a repository does not publish all of it. */
function chooseFiles(directory: string, { files, declared }: Declaring, nested: string[]): (path: string) => boolean {
  const { used, withheld } = sortWorkflows(directory, files, declared);
  const named = new Set([...used, ...declared.entries.flatMap(({ tests }) => tests)]);
  const folders = declared.entries.map(({ path }) => posix.dirname(path));
  const foreign = nested.filter((folder) => !folders.some((own) => isWithin([folder], own)));
  const isOwn = (path: string): boolean => !isWithin(foreign, path) && !withheld.has(path);
  const isNear = (path: string): boolean => isWithin(folders, path) || SHARED.test(path);
  const rest = files.filter(({ path }) => isOwn(path) && !isNear(path));
  const keepsAll = holdsTool(directory, rest);
  return (path) => named.has(path) || (isOwn(path) && (keepsAll || isNear(path)));
}

/** A published workflow may run any workflow file that it names. The other files with `publish: false` are withheld. */
function sortWorkflows(
  directory: string,
  files: readonly PackableFile[],
  declared: DockstoreYml,
): { used: Set<string>; withheld: Set<string> } {
  const readable = new Set(files.filter(({ size }) => size <= DEFAULT_LIMITS.parsedFileBytes).map(({ path }) => path));
  const used = new Set(declared.entries.map(({ path }) => path));
  const others = [...declared.withheld, ...[...readable].filter(isWorkflowName)].filter((path) => !used.has(path));
  for (const path of used) {
    if (others.length === 0 || !readable.has(path)) continue;
    const { text } = sourceOf(path, readFileSync(join(directory, path)));
    for (const other of others) if (text.includes(posix.basename(other))) used.add(other);
  }
  return { used, withheld: new Set(declared.withheld.filter((path) => !used.has(path))) };
}

/** The shed only warns of a descriptor that is no workflow. Here the author can still mend it. */
async function descriptorFaults({ files, declared: { entries } }: Declaring, limits: Limits): Promise<Fault[]> {
  const wanted = new Set(entries.map(({ path }) => path));
  const descriptors = await indexLooseFiles(files.filter(({ path }) => wanted.has(path)));
  const { contents, warnings } = await inspectFiles(descriptors.files, descriptors.read, limits, 'workflow');
  const readable = new Set(contents.declarations.workflows.map(({ path }) => path));
  return entries
    .filter(({ path }) => !readable.has(path))
    .flatMap((entry) => [
      faultOf(entry.notAWorkflow()),
      ...warnings
        .filter(({ code, path }) => code === 'unreadable-file' && path === entry.path)
        .map((cause): Fault => ({ ...cause, code: 'invalid-dockstore-yml' })),
    ]);
}

function faultsOf({ problems }: DockstoreYml): Fault[] {
  return problems.slice(0, MAX_PROBLEMS).map(faultOf);
}

function faultOf({ place: { path, line }, message }: Pick<ContentError, 'place' | 'message'>): Fault {
  return { code: 'invalid-dockstore-yml', path, line, message };
}

/**
 * Planemo packs no dot file from the top, and a package of `.shed.yml` has the same files. The exception is the type
 * `workflow`, which Planemo does not know. This function adds the file to such a package, and warns for any other.
 */
export function offerDockstoreYml(directory: string, packages: readonly (Selection & { type?: string })[]): void {
  const found = lookUpDockstoreYml(directory);
  if (!found) return;
  const { own, declared } = found;
  const named = new Set([...declared.entries.map(({ path }) => path), ...declared.withheld]);
  for (const selection of packages) {
    const { files, warnings, faults, type } = selection;
    if (files.some(({ path }) => path === own.path)) continue;
    if (type === 'workflow') {
      const { withheld } = sortWorkflows(directory, found.files, declared);
      selection.files = [own, ...files.filter(({ path }) => !withheld.has(path))];
      faults.push(...faultsOf(declared));
    } else if (files.some(({ path }) => named.has(path))) {
      const advice = `In ${SHED_YML}, set \`type: workflow\` or \`include: ['**', ${own.path}]\`.`;
      warnings.push(oddity(own.path, `It is not packed, so the workflows are called after their files. ${advice}`));
    }
  }
}

export function nearMissWarnings(directory: string): Warning[] {
  return [...glob(directory, '*'), ...glob(directory, '.*')]
    .filter((name) => NEAR_MISS.test(name))
    .map((name) => oddity(name, `It is not read. Rename it to ${DOCKSTORE_YML}.`));
}

function oddity(path: string, message: string): Warning {
  return { code: 'odd-dockstore-yml', path, message };
}
