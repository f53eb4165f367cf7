/** Mercurial can hold what a revision's archive cannot: symbolic links, and paths that are odd or that collide. */
import { posix } from 'node:path';
import { badPath, collisionFaults, isIgnored, pathProblem } from '../archive/paths.js';
import type { Warning } from '../errors/shed-error.js';
import type { IndexedFile } from '../files.js';
import { decodeText } from '../text.js';
import { bytesOfPath, type ManifestEntry } from './nodes.js';

type CheckedOut = IndexedFile & Pick<ManifestEntry, 'symlink'>;

const MAX_LINK_HOPS = 8;
const MAX_TARGET_BYTES = 4096;
/** Links to folders multiply files, so their number is limited. */
const MAX_LINKED_FILES = 20_000;

/** Returns a checkout's files as an archive can hold them. A link gives way to its target, as when Planemo packs. */
export async function plainTree(
  checkedOut: readonly CheckedOut[],
  read: (sha256: string) => Promise<Buffer>,
): Promise<{ files: IndexedFile[]; warnings: Warning[] }> {
  const warnings: Warning[] = [];
  const leaveOut = (path: string, why: string): void => {
    warnings.push({ ...badPath(path, `${why} Only Galaxy's clone has it.`), code: 'file-left-out' });
  };
  const named = checkedOut.map((file) => ({ ...file, path: readable(bytesOfPath(file.path)) }));
  const plain = named.filter(({ symlink }) => !symlink);
  const targets = new Map<string, string>();
  for (const { path, size, sha256 } of named.filter(({ symlink }) => symlink)) {
    const target = size > MAX_TARGET_BYTES ? '/' : readable(await read(sha256));
    targets.set(path, posix.isAbsolute(target) ? target : posix.join(posix.dirname(path), target).replace(/\/$/, ''));
  }

  const linked: IndexedFile[] = [];
  for (const link of targets.keys()) {
    let target = link;
    for (let hop = 0; hop < MAX_LINK_HOPS; hop++) target = targets.get(target) ?? target;
    const found = plain.filter(({ path }) => path === target || path.startsWith(`${target}/`));
    if (found.length === 0 || linked.length + found.length > MAX_LINKED_FILES) {
      leaveOut(link, 'It is a symbolic link that cannot be followed within the repository.');
    } else linked.push(...found.map((file) => ({ ...file, path: link + file.path.slice(target.length) })));
  }

  const allowed = new Map<string, IndexedFile>();
  for (const file of [...plain, ...linked].filter(({ path }) => !isIgnored(path))) {
    const problem = pathProblem(file.path) ?? (allowed.has(file.path) ? 'Its name has two encodings.' : undefined);
    if (problem === undefined) allowed.set(file.path, file);
    else leaveOut(file.path, problem);
  }
  for (const { path = '', message } of collisionFaults([...allowed.keys()])) {
    allowed.delete(path);
    leaveOut(path, message);
  }
  return { files: [...allowed.values()], warnings };
}

function readable(bytes: Buffer): string {
  const text = bytes.toString();
  return text.includes('\uFFFD') ? decodeText(bytes).text : text;
}
