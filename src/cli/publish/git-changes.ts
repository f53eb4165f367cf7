/** git says which paths differ from a commit, and this module follows a file's links to them. */
import { execFile } from 'node:child_process';
import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, parse, sep } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { isFolder } from '../../formats/shed-yml/glob.js';

/** Linux gives up after as many links. */
const MAX_LINKS = 40;

/** Both sets hold absolute paths whose folders are no links. What was removed has also changed. */
export interface Changes {
  changed: ReadonlySet<string>;
  removed: ReadonlySet<string>;
}

/** Compares the working trees that hold `paths` with where their history left `ref`, as a pull request does. */
export async function changesSince(ref: string, paths: readonly string[]): Promise<Changes> {
  const tops = new Set<string>();
  for (const folder of new Set(paths.map((path) => (isFolder(path) ? path : dirname(path))))) {
    tops.add(realpathSync((await git(folder, 'rev-parse', '--show-toplevel')).replace(/\n$/, '')));
  }
  const [changed, removed] = [new Set<string>(), new Set<string>()];
  for (const top of tops) {
    const list = async (command: string, ...args: string[]): Promise<string[]> => {
      const names = (await git(top, command, '-z', ...args)).split('\0');
      return names.filter(Boolean).map((name) => join(top, name).replace(/\/$/, ''));
    };
    const diff = ['--name-only', '--no-renames', await baseOf(top, ref)];
    for (const path of await list('diff', ...diff, '--')) changed.add(path);
    for (const path of await list('ls-files', '--others', '--exclude-standard')) changed.add(path);
    for (const path of await list('diff', '--diff-filter=D', ...diff, '--')) removed.add(path);
  }
  return { changed, removed };
}

async function baseOf(top: string, ref: string): Promise<string> {
  const commit = await git(top, 'rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`).catch(() => {
    throw new ShedError('cannot-compare', `The clone at ${top} has no branch, tag or commit "${ref}".`);
  });
  // A shallow clone may lack the common ancestor. The commit itself then stands in for it.
  return (await git(top, 'merge-base', commit.trim(), 'HEAD').catch(() => commit)).trim();
}

async function git(folder: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)('git', ['-C', folder, ...args], { maxBuffer: Infinity })).stdout;
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') throw new ShedError('cannot-compare', 'git is not on the PATH.');
    const complaint = (error as { stderr?: string }).stderr?.trim() || messageOf(error);
    throw new ShedError('cannot-compare', `In ${folder}, git says: ${complaint}`);
  }
}

/** Reports whether anything has changed on the way to the file at an absolute path: a link, a submodule or the file. */
export function hasChanged({ changed }: Changes, path: string): boolean {
  let at = parse(path).root;
  const steps = path.slice(at.length).split(sep);
  for (let links = 0; steps.length > 0 && links < MAX_LINKS;) {
    const next = join(at, steps.shift() ?? '');
    if (changed.has(next)) return true;
    if (isFolder(at) && lstatSync(next, { throwIfNoEntry: false })?.isSymbolicLink()) {
      const target = readlinkSync(next);
      if (isAbsolute(target)) at = parse(target).root;
      steps.unshift(...target.split(sep));
      links++;
    } else at = next;
  }
  return false;
}
