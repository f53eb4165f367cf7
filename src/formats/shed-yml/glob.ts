/**
 * These wildcards work as Planemo's do, which no JavaScript library matches: there are no braces or escapes, and `**`
 * hides dot files only at its own level and does not enter linked folders.
 */
import { lstatSync, readdirSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { systemCodeOf } from '../errors/shed-error.js';
import { comparePaths } from '../files.js';
import { wildcardToRegExp } from '../wildcard.js';

/** Returns the matching paths as the pattern writes them, `..` included. A folder's name stands for its content. */
export function glob(root: string, pattern: string): string[] {
  const steps = pattern.split('/').filter((step) => step !== '');
  if (isFolder(resolve(root, pattern))) steps.push('**');
  let found = [isAbsolute(pattern) ? '/' : ''];
  for (const [index, step] of steps.entries()) {
    const last = index === steps.length - 1;
    found = found.flatMap((base) => matches(resolve(root, base), step, last).map((name) => below(base, name)));
  }
  return found;
}

function matches(folder: string, step: string, last: boolean): string[] {
  if (!/[*?[]/.test(step)) return isFolder(folder) && exists(resolve(folder, step)) ? [step] : [];
  if (step === '**') return [...(last ? [] : ['']), ...descendants(folder, (name) => !name.startsWith('.'))];
  const wildcard = wildcardToRegExp(step);
  return namesIn(folder).filter((name) => wildcard.test(name) && (step.startsWith('.') || !name.startsWith('.')));
}

function descendants(folder: string, wanted: (name: string) => boolean = () => true): string[] {
  return namesIn(folder)
    .filter(wanted)
    .flatMap((name) => {
      const path = resolve(folder, name);
      return [name, ...(lstatSync(path).isDirectory() ? descendants(path).map((inner) => below(name, inner)) : [])];
    });
}

function below(base: string, name: string): string {
  return base === '' || name === '' || base.endsWith('/') ? base + name : `${base}/${name}`;
}

function namesIn(folder: string): string[] {
  return isFolder(folder) ? readdirSync(folder).sort(comparePaths) : [];
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Follows links, and returns undefined if they lead nowhere or in a circle. */
export function targetOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(systemCodeOf(error) ?? '')) return undefined;
    throw error;
  }
}

export function isFolder(path: string): boolean {
  return targetOf(path)?.isDirectory() ?? false;
}
