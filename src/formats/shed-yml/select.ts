/** A selection holds the files of one package, and their paths in its archive. */
import { createReadStream, lstatSync, type Stats } from 'node:fs';
import { posix, resolve } from 'node:path';
import { APP_FOLDER } from '../aiidalab/read-app.js';
import type { PackableFile } from '../archive/pack.js';
import { badPath, isIgnored, leavesArchive } from '../archive/paths.js';
import type { Fault, Warning } from '../errors/shed-error.js';
import { comparePaths } from '../files.js';
import { wildcardToRegExp } from '../wildcard.js';
import { type Include, type RepositoryConfig, SHED_YML, shedYmlFault, shedYmlWarning } from './config.js';
import { glob, isFolder, targetOf } from './glob.js';

export interface Selection {
  files: PackableFile[];
  warnings: Warning[];
  faults: Fault[];
}

export interface SelectionRules extends Pick<RepositoryConfig, 'include' | 'exclude' | 'ignore'> {
  /** These paths are left out. They are relative to the directory, and have no wildcards. */
  without?: readonly string[];
  /** Only this file is taken, since legacy packages and hand-written suites consist of one file. */
  only?: string;
  /** A pattern may reach this many levels above the directory. By default it may reach anywhere. */
  depth?: number;
  /** Only the paths that pass this test are taken. */
  keeps?: (path: string) => boolean;
  /** The default warning advises `include`, which only `.shed.yml` has. */
  linkedFolderWarning?: (folder: string) => Warning;
}

/** Planemo leaves these files out, beyond what every upload ignores. */
const LITTER = [
  '.svn*',
  '.travis',
  '.travis.yml',
  'shed_upload*.tar.gz',
  'shed_download*.tar.gz',
  'tool_test_output.*',
  '*~',
  '#*#',
].map(wildcardToRegExp);

// `**` passes over the dot files at the top, where an AiiDAlab app may describe itself.
const EVERYTHING: Include[] = [{ source: ['**', APP_FOLDER] }];

export function selectFiles(directory: string, rules: SelectionRules): Selection {
  const selection: Selection = { files: [], warnings: [], faults: [] };
  const patterns = [...(rules.ignore ?? []), ...(rules.exclude ?? [])].filter((each) => staysWithin(each, rules.depth));
  const excluded = new Set(
    [...patterns.flatMap((pattern) => glob(directory, pattern)), ...(rules.without ?? [])].map((path) =>
      resolve(directory, path),
    ),
  );
  const taken = new Set<string>();
  const linkedFolders = new Set<string>();

  for (const { match, path } of includedPaths(directory, rules, selection.faults)) {
    const source = resolve(directory, match);
    if (excluded.has(source) || taken.has(path) || isLitter(path) || (rules.only ?? path) !== path) continue;
    if (rules.keeps?.(path) === false) continue;
    const stats = targetOf(source);
    if (stats?.isDirectory()) {
      if (lstatSync(source).isSymbolicLink()) linkedFolders.add(path);
    } else if (!stats) {
      selection.faults.push({ code: 'missing-include', path: match, message: 'The symbolic link leads nowhere.' });
    } else if (!stats.isFile()) {
      selection.faults.push(badPath(match, 'It is a device, a pipe or another special file.'));
    } else if (path === '.') {
      selection.faults.push(shedYmlFault(`strip_components leaves nothing of "${match}".`));
    } else if (leavesArchive(path)) {
      selection.warnings.push(shedYmlWarning(`"${match}" is left out: it needs strip_components or a destination.`));
    } else {
      taken.add(path);
      selection.files.push(fileOnDisk(path, source, stats));
    }
  }
  for (const folder of linkedFolders) {
    if (selection.files.some((file) => file.path.startsWith(`${folder}/`))) continue;
    selection.warnings.push(
      rules.linkedFolderWarning?.(folder) ??
        shedYmlWarning(`The linked folder "${folder}" is left out, unless \`include\` names it.`),
    );
  }
  selection.files.sort((left, right) => comparePaths(left.path, right.path));
  return selection;
}

function* includedPaths(
  directory: string,
  { include: includes, depth }: SelectionRules,
  faults: Fault[],
): Generator<{ match: string; path: string }> {
  for (const include of includes ?? EVERYTHING) {
    const { destination = './', strip_components: strip = 0 } = include;
    const renames = !destination.endsWith('/');
    for (const pattern of include.source) {
      if (!staysWithin(pattern, depth)) {
        faults.push(shedYmlFault(`"${pattern}" leads out of the repository.`));
        continue;
      }
      if (renames && (strip > 0 || /[*?]/.test(pattern) || isFolder(resolve(directory, pattern)))) {
        faults.push(shedYmlFault(`The destination of "${pattern}" must be a folder, ending in "/".`));
        continue;
      }
      const matches = glob(directory, pattern);
      if (matches.length === 0 && includes) {
        faults.push({ code: 'missing-include', path: SHED_YML, message: `"${pattern}" matches no file.` });
      }
      for (const match of matches) {
        // Each ".." counts as a component.
        const written = match.split('/').includes('..') ? match : posix.relative(directory, resolve(directory, match));
        const path = renames ? destination : posix.join(destination, ...written.split('/').slice(strip));
        yield { match, path: posix.normalize(path).replace(/\/$/, '') };
      }
    }
  }
}

/** Reports whether the pattern stays within `depth`, whatever its wildcards match. `**` may match no folder at all. */
function staysWithin(pattern: string, depth: number | undefined): boolean {
  if (depth === undefined) return true;
  let level = depth;
  const descends = (step: string): number => (step === '..' ? -1 : ['', '.', '**'].includes(step) ? 0 : 1);
  return !posix.isAbsolute(pattern) && pattern.split('/').every((step) => (level += descends(step)) >= 0);
}

function isLitter(path: string): boolean {
  return isIgnored(path) || /^\.(git|hg)/.test(path) || LITTER.some((pattern) => pattern.test(posix.basename(path)));
}

export function fileOnDisk(path: string, source: string, stats: Stats): PackableFile {
  return {
    path,
    source,
    size: stats.size,
    executable: (stats.mode & 0o100) !== 0,
    open: () => createReadStream(source),
  };
}
