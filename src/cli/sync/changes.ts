/** This module works out what must happen to a destination. Only what its ledger lists may be replaced or removed. */
import { existsSync, readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { ShedError } from '../../formats/errors/shed-error.js';
import { type IndexedFile, isTestData, sha256Of } from '../../formats/files.js';
import { CONFIG_MARK, folderOf, type HostedRevision, idOf, labelOf } from '../../formats/toolbox/toolbox.js';
import { PACKAGE_VERSION } from '../../platform/package.js';
import type { Tree } from '../cache/records.js';
import { LOCK_FILE } from '../install/lock-file.js';
import type { ToolboxLock } from '../pins/toolbox-lock.js';
import type { Findings } from './findings.js';
import { type GalaxyFile, isDataFile } from './galaxy-files.js';
import type { Ledger, LedgerEntry } from './ledger.js';
import { hashAt, holds, isByproduct, surveyFolder } from './survey.js';

export interface Destination {
  path: string;
  ledger: Ledger;
  /** The destination has this lock from an earlier run. */
  earlier: ToolboxLock | undefined;
  findings: Findings;
  options: { testData?: boolean; keep?: boolean; rehash?: boolean };
}

export interface FolderChange {
  entry: LedgerEntry;
  /** A folder is new if it is not there yet. */
  isNew: boolean;
  /** These wanted files are there, and are right. */
  intact: readonly IndexedFile[];
  write: readonly IndexedFile[];
  erase: string[];
  /** Strays are the paths in the folder that are not the revision's. They are left alone. */
  strays: string[];
}

/** Returns the ledger's entries that the lock lacks, and the revisions that Galaxy would lose. */
export function removalsFor(
  { path, ledger, earlier, findings }: Destination,
  lock: ToolboxLock,
): { obsolete: LedgerEntry[]; removed: HostedRevision[] } {
  const wanted = new Set(lock.revisions.map(idOf));
  const obsolete = Object.entries(ledger.revisions).flatMap(([id, entry]) => (wanted.has(id) ? [] : entry));
  // Without a ledger entry, a revision's files cannot be told from others, so they stay when it leaves Galaxy.
  const orphans = earlier?.revisions.filter((each) => !wanted.has(idOf(each)) && !ledger.revisions[idOf(each)]) ?? [];
  const isThere = (revision: HostedRevision): boolean => existsSync(`${path}/${folderOf(revision)}`);
  const removed = [...obsolete.map(({ revision }) => revision), ...orphans].filter(isThere);
  for (const orphan of orphans.filter(isThere)) {
    findings.warn([
      { code: 'file-kept', path: folderOf(orphan), message: 'The ledger does not list it, so it stays on disk.' },
    ]);
  }
  return { obsolete, removed };
}

/** Returns a change for each of the lock's revisions whose tree is known. */
export async function changesOfFolders(
  destination: Destination,
  lock: ToolboxLock,
  trees: ReadonlyMap<string, Tree>,
): Promise<FolderChange[]> {
  const changes: FolderChange[] = [];
  for (const [index, revision] of lock.revisions.entries()) {
    const tree = trees.get(idOf(revision));
    if (tree) changes.push(changeOfFolder(destination, { ...tree, revision }));
    // Signal handlers and the staging folder's heartbeat need a turn now and then.
    if (index % 100 === 0) await setImmediate();
  }
  return changes;
}

function changeOfFolder({ path, ledger, findings, options }: Destination, entry: LedgerEntry): FolderChange {
  const { revision, files } = entry;
  const folder = `${path}/${folderOf(revision)}`;
  const wanted = options.testData === false ? files.filter((file) => !isTestData(file.path)) : files;
  const survey = surveyFolder(folder, wanted, options.rehash ?? false);
  if (!survey) return { entry, isNew: true, intact: [], write: wanted, erase: [], strays: [] };
  const { wrong, others } = survey;
  const own = new Set(others.length > 0 ? files.map((file) => file.path) : []);
  const strays = others.filter((other) => !own.has(other) && !isByproduct(other));
  const changed = wrong.filter((file) => !isTestData(file.path) || existsSync(`${folder}/${file.path}`));
  if (changed.length > 0 && !Object.hasOwn(ledger.revisions, idOf(revision))) throw inTheWay(folder);
  const obstacle = strays.find((stray) => wrong.some((file) => areNested(stray, file.path)));
  if (obstacle !== undefined) throw inTheWay(`${folder}/${obstacle}`);

  const warn = (code: string, paths: readonly string[], what: string): void => {
    const more = paths.length > 1 ? ` and ${paths.length - 1} more` : '';
    if (paths.length > 0) findings.warn([{ code, message: `${paths[0] ?? ''}${more}: ${what}` }], labelOf(revision));
  };
  warn(
    'files-restored',
    changed.map((file) => file.path),
    'Changed or deleted since it was written.',
  );
  warn('file-kept', strays, `Not a file of the revision, and left alone in ${folder}.`);
  return {
    entry,
    isNew: false,
    intact: wrong.length > 0 ? wanted.filter((file) => !wrong.includes(file)) : wanted,
    write: wrong,
    erase: options.keep ? [] : others.filter((other) => own.has(other)),
    strays,
  };
}

/** Reports whether Galaxy's files are still as this version of the command made them from this very lock. */
export function hasFilesOf({ path: dest, ledger }: Destination, lockText: string): boolean {
  if (ledger.writer !== PACKAGE_VERSION || ledger.files[LOCK_FILE]?.[0] !== sha256Of(lockText)) return false;
  return Object.entries(ledger.files).every(([path, [written, another]]) => {
    const found = hashAt(`${dest}/${path}`);
    return another === undefined && (found === written || (isDataFile(path) && found !== undefined));
  });
}

/** Returns the files to write, and the paths to remove. */
export function changesOfFiles(
  { path: dest, ledger, findings, options }: Destination,
  wanted: readonly GalaxyFile[],
): { write: GalaxyFile[]; erase: string[] } {
  const keep = (path: string, why: string): false => {
    findings.warn([{ code: 'file-kept', path: `${dest}/${path}`, message: `It has been changed, so it ${why}.` }]);
    return false;
  };
  const write = wanted.filter((file) => {
    const [place, written] = [`${dest}/${file.path}`, ledger.files[file.path]];
    const found = 'revision' in file && holds(place, file, options.rehash ?? false) ? file.sha256 : hashAt(place);
    if (found === file.sha256) return false;
    if (found === undefined || written?.includes(found)) return true;
    if (isDataFile(file.path))
      return !written?.includes(file.sha256) && keep(file.path, "gets no rows from the revisions' samples");
    // What was a folder of ours may now be a file.
    if (found === '' && Object.keys(ledger.files).some((path) => path.startsWith(`${file.path}/`))) return true;
    // The lock was read earlier in this run, and found to be one of ours.
    if (found !== '' && (written ?? (file.path === LOCK_FILE || readFileSync(place).includes(CONFIG_MARK))))
      return true;
    throw inTheWay(place);
  });
  const paths = new Set(wanted.map((file) => file.path));
  const erase = Object.entries(ledger.files).filter(([path, written]) => {
    const found = paths.has(path) ? undefined : hashAt(`${dest}/${path}`);
    return found !== undefined && (written.includes(found) || keep(path, 'stays, although no revision needs it'));
  });
  return { write, erase: erase.map(([path]) => path) };
}

/** Reports whether one of the paths would have to be a folder for the other. */
export function areNested(left: string, right: string): boolean {
  return left.startsWith(`${right}/`) || right.startsWith(`${left}/`);
}

export function inTheWay(path: string): ShedError {
  return new ShedError('file-error', `${path} was not written by \`shed sync\`. Move it, or choose another --dest.`);
}
