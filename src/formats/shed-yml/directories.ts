/** These functions find the directories that are packages. */
import { readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { isIgnored } from '../archive/paths.js';
import { DOCKSTORE_YML, GITHUB_FOLDER, isDockstoreYml } from '../dockstore/dockstore-yml.js';
import { comparePaths, isTestData } from '../files.js';
import { SHED_YML } from './config.js';
import { selectFiles } from './select.js';
import { declaresWorkflows, holdsTool, isWithin, publishesWorkflows } from './workflow-package.js';

export const MISNAMED = '.shed.yaml';
export const DESCRIBING_FILES = [SHED_YML, MISNAMED, DOCKSTORE_YML];

/**
 * Returns the directories at or below `root` with a `.shed.yml`, a misnamed one, or a `.dockstore.yml` that publishes a
 * Galaxy workflow. Linked folders are not entered.
 */
export function findPackageDirectories(root: string): string[] {
  return describedDirectories(root).filter(
    (directory) =>
      hasShedYml(directory) || (!isTestData(`${folderOf(root, directory)}/`) && publishesWorkflows(directory)),
  );
}

/** Returns the packages that stand for `root`. Tools at `root` stay one package with the workflows that lie below. */
export function findPartsOf(root: string): string[] {
  const published = findPackageDirectories(root);
  // Workflows with `publish: false` must not be published as a part of the folder above them.
  const found = published.length > 0 ? published : nestedFolders(root, {}).map((folder) => join(root, folder));
  if (found.length === 0 || found.some(hasShedYml) || found.includes(root)) return found;
  const folders = found.map((directory) => folderOf(root, directory));
  return holdsTool(root, selectFiles(root, { keeps: (path) => !isWithin(folders, path) }).files) ? [] : found;
}

function describedDirectories(root: string): string[] {
  const entries = readdirSync(root, { withFileTypes: true }).sort((left, right) => comparePaths(left.name, right.name));
  const below = entries
    .filter((entry) => entry.isDirectory() && !isIgnored(entry.name))
    .flatMap((entry) => describedDirectories(join(root, entry.name)));
  const mayDescribe = (name: string): boolean =>
    [SHED_YML, MISNAMED, GITHUB_FOLDER].includes(name) || isDockstoreYml(name);
  return entries.some(({ name }) => mayDescribe(name)) ? [root, ...below] : below;
}

export function hasShedYml(directory: string): boolean {
  return readdirSync(directory).some((name) => [SHED_YML, MISNAMED].includes(name));
}

function folderOf(root: string, directory: string): string {
  return relative(root, directory).replaceAll(sep, '/');
}

/** Returns the folders that describe themselves. A name makes one package of the whole directory, so it has none. */
export function nestedFolders(directory: string, { name }: { name?: string }): string[] {
  if (name !== undefined) return [];
  return describedDirectories(directory)
    .filter((each) => hasShedYml(each) || declaresWorkflows(each))
    .map((each) => folderOf(directory, each))
    .filter((folder) => folder !== '' && !isTestData(`${folder}/`));
}
