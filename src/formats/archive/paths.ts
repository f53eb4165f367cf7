/** These rules say which paths a revision may hold, and which are left out of it. */
import type { Fault } from '../errors/shed-error.js';

/** The names are in lower case. A folder of such a name is left out with all that it holds. */
const IGNORED_NAMES = new Set([
  '.git',
  '.hg',
  '.svn',
  '.cvs',
  '.idea',
  '.ds_store',
  '__macosx',
  '.shed.yml',
  'tool_test_output.html',
  'tool_test_output.json',
  // Mercurial would act on these when Galaxy clones.
  'hgrc',
  '.hg_archival.txt',
  '.hgsub',
  '.hgsubstate',
  '.hgtags',
  '.hgeol',
]);

export const REPEATED = 'The path occurs more than once, as it does after `tar --update` or `--append`.';

const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 800;

export function isIgnored(path: string): boolean {
  return path.split('/').some((name) => IGNORED_NAMES.has(name.toLowerCase()) || name.startsWith('._'));
}

/** Drops `./`, doubled slashes and a final slash. The root becomes the empty string. */
export function normalizePath(path: string): string {
  const names = path.split('/').filter((name) => name !== '' && name !== '.');
  return (path.startsWith('/') ? '/' : '') + names.join('/');
}

export function leavesArchive(path: string): boolean {
  return /^([/\\]|[a-z]:[/\\])/i.test(path) || path.split(/[/\\]/).includes('..');
}

/** Returns what is wrong with a normalized path, or undefined. */
export function pathProblem(path: string): string | undefined {
  const names = path.split('/');
  if (path === '') return 'A file has no name.';
  if (leavesArchive(path)) return 'The path is absolute or holds "..", so it could leave the archive.';
  if (/[\p{Cc}\p{Zl}\p{Zp}]/u.test(path)) return 'The path holds a control character.';
  if (path.includes('\uFFFD')) return 'The path is not UTF-8.';
  if (path.includes('\\')) return 'The path holds a backslash. Separate folders with "/".';
  if (Buffer.byteLength(path) > MAX_PATH_BYTES) return `The path is longer than ${MAX_PATH_BYTES} bytes.`;
  if (names.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)) {
    return `A name in the path is longer than ${MAX_NAME_BYTES} bytes.`;
  }
  return names.some(passesForHg) ? 'Mercurial refuses this path, so Galaxy could not install it.' : undefined;
}

/** Checks a path in history from elsewhere. `.hgsub` would make Mercurial fetch subrepositories from any address. */
export function endangersClone(path: string): boolean {
  return leavesArchive(path) || path.split('/').some(passesForHg) || /^\.hgsub(state)?$/i.test(path);
}

/** Reports whether macOS or Windows would take the name for `.hg` or, without its invisible characters, for nothing. */
function passesForHg(name: string): boolean {
  return /^(\.hg\.?|hg(8b6c)?~\d+|)$/.test(name.replace(/\p{Cf}/gu, '').toLowerCase());
}

export function badPath(path: string, message: string): Fault {
  return { code: 'bad-path', path: printablePath(path), message };
}

export function printablePath(path: string): string {
  const shown = path.length > MAX_PATH_BYTES ? `${path.slice(0, MAX_PATH_BYTES)}...` : path;
  return shown.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Finds the files that cannot lie side by side, on a disk that ignores letter case too. */
export function collisionFaults(paths: readonly string[]): Fault[] {
  const faults: Fault[] = [];
  const byFoldedPath = new Map<string, string>();
  for (const path of paths) {
    const other = byFoldedPath.get(fold(path));
    if (other === undefined) byFoldedPath.set(fold(path), path);
    else if (other === path) faults.push(badPath(path, REPEATED));
    else faults.push(badPath(path, `The path differs from "${other}" only in letter case or Unicode form.`));
  }
  for (const [folded, path] of byFoldedPath) {
    for (let end = folded.indexOf('/'); end !== -1; end = folded.indexOf('/', end + 1)) {
      const file = byFoldedPath.get(folded.slice(0, end));
      if (file === undefined) continue;
      faults.push(badPath(path, `"${file}" is both a file and a folder.`));
      break;
    }
  }
  return faults;
}

function fold(path: string): string {
  return path.normalize('NFC').toLowerCase();
}
