import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DOCKSTORE_YML, GITHUB_FOLDER, isDockstoreYml } from '../../formats/dockstore/dockstore-yml.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { SHED_YML } from '../../formats/shed-yml/config.js';
import { findPackageDirectories, findPartsOf } from '../../formats/shed-yml/directories.js';
import { declaresWorkflows } from '../../formats/shed-yml/workflow-package.js';

interface Options {
  recursive?: boolean;
  name?: string;
}

const NEAR_MISSES = ['.shed.yaml', 'shed.yml', 'shed.yaml'];

/** Returns the directories and tarballs that the paths stand for, each once. */
export function sourcesAt(paths: readonly string[], options: Options): string[] {
  const sources = paths.flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new ShedError('file-error', `${path} does not exist.`);
    if (stats.isDirectory()) return directoriesAt(path, options);
    if (!stats.isFile()) throw new ShedError('file-error', `${path} is neither a file nor a directory.`);
    if (basename(path) !== SHED_YML && !isDockstoreYml(basename(path))) return path;
    const isInGithubFolder = basename(dirname(path)) === GITHUB_FOLDER;
    return directoriesAt(isInGithubFolder ? dirname(dirname(path)) : dirname(path), options);
  });
  const distinct = [...new Map(sources.map((source) => [realpathSync(source), source])).values()];
  if (options.name !== undefined && distinct.length > 1) {
    throw new ShedError('usage', `--name cannot name ${distinct.length} directories.`);
  }
  return distinct;
}

function directoriesAt(path: string, { recursive, name }: Options): string[] {
  if (!recursive && existsSync(join(path, SHED_YML))) return [path];
  const described = recursive ? findPackageDirectories(path) : findPartsOf(path);
  if (recursive && described.length > 0) return described;
  if (name !== undefined) return [path];

  // Publishing is final, so what looks like a slip is not published under the directory's name.
  const nearMiss = NEAR_MISSES.find((file) => existsSync(join(path, file)));
  if (nearMiss) throw new ShedError('usage', `Rename ${join(path, nearMiss)} to ${SHED_YML}, or give --name.`);
  if (recursive) {
    const noWorkflow = `no ${DOCKSTORE_YML} that publishes a Galaxy workflow`;
    throw new ShedError('usage', `There is no ${SHED_YML} in or below ${path}, and ${noWorkflow}.`);
  }
  if (described.length === 0 || declaresWorkflows(path)) return [path];
  const file = described.every(declaresWorkflows) ? DOCKSTORE_YML : SHED_YML;
  throw new ShedError(
    'usage',
    `${path} has no ${file}, but folders in it have. Add --recursive, or --name to publish it as one.`,
  );
}
