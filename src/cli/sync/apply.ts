/**
 * A sync changes a destination so that Galaxy can load it at every moment. Everything is first made in a staging
 * folder. Then the ledger claims it, the revisions arrive, Galaxy's files are swapped, and only then does anything
 * leave.
 */
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { systemCodeOf } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';
import { DATA_FOLDER } from '../../formats/galaxy/read-data-tables.js';
import { folderOf, GALAXY_PATHS, idOf, labelOf } from '../../formats/toolbox/toolbox.js';
import { PACKAGE_VERSION } from '../../platform/package.js';
import { sealed } from '../cache/sealed.js';
import { orFailure } from '../failures.js';
import type { Output } from '../output.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import type { LockedRevision } from '../pins/toolbox-lock.js';
import { removeEmptyFolders } from '../work-folder.js';
import { areNested, type Destination, type FolderChange } from './changes.js';
import { type GalaxyFile, isDataFile } from './galaxy-files.js';
import { type Ledger, LEDGER_FILE, LEDGER_FORMAT, type LedgerEntry } from './ledger.js';
import type { Stock } from './stock.js';
import { hashAt, isByproduct, surveyFolder } from './survey.js';

export interface Changes {
  sheds: string[];
  /** Every wanted revision has a folder change. */
  folders: FolderChange[];
  obsolete: LedgerEntry[];
  wantedFiles: GalaxyFile[];
  files: { write: GalaxyFile[]; erase: string[] };
}

export async function stage(
  { path: dest, findings }: Destination,
  staging: string,
  { folders, files }: Changes,
  { stock, output }: { stock: Stock; output: Output },
): Promise<void> {
  const place = async (revision: LockedRevision, wanted: { file: IndexedFile; target: string }[]): Promise<void> => {
    for (const folder of new Set(wanted.map(({ target }) => dirname(target))))
      fs.mkdirSync(folder, { recursive: true });
    const outcome = await orFailure(stock.place(revision, wanted));
    if (outcome) findings.fail(labelOf(revision), outcome.failure, { isMissing: false });
  };
  const pending = [...folders.entries()].filter(([, { isNew, write }]) => isNew || write.length > 0);
  for (const { entry, intact } of pending.length > 0 ? folders : []) {
    const folder = `${dest}/${folderOf(entry.revision)}`;
    for (const file of intact) stock.offer(file, `${folder}/${file.path}`);
  }
  let done = 0;
  await inParallel(pending, PARALLEL_REQUESTS, async ([index, { entry, write }]) => {
    await setImmediate();
    output.progress(`Writing [${++done}/${pending.length}] ${labelOf(entry.revision)}`);
    if (write.length === 0) fs.mkdirSync(`${staging}/${index}`);
    await place(
      entry.revision,
      write.map((file) => ({ file, target: `${staging}/${index}/${file.path}` })),
    );
  });
  for (const [index, file] of files.write.entries()) {
    const target = `${staging}/file-${index}`;
    if ('content' in file) writeDurably(target, file.content);
    else await place(file.revision, [{ file, target }]);
  }
}

export async function commit(destination: Destination, staging: string, changes: Changes): Promise<void> {
  const { path: dest, ledger } = destination;
  const { folders, obsolete, files } = changes;
  const final = ledgerAfter(changes);
  const claim = ledgerAfter(changes, ledger);
  for (const [path, hashes] of Object.entries(ledger.files))
    claim.files[path] = [...new Set([...hashes, ...(claim.files[path] ?? [])])];
  const writeLedger = (next: Ledger): void => {
    writeDurably(`${staging}/ledger`, sealed(next));
    fs.renameSync(`${staging}/ledger`, `${dest}/${LEDGER_FILE}`);
  };
  const isNews = files.write.length > 0 || !isSameOutline(ledger, claim);
  if (isNews) writeLedger(claim);

  for (const folder of [DATA_FOLDER, GALAXY_PATHS.visualization_plugins_directory]) {
    fs.mkdirSync(`${dest}/${folder}`, { recursive: true });
  }
  for (const [index, { entry, isNew, write }] of folders.entries()) {
    const folder = `${dest}/${folderOf(entry.revision)}`;
    if (isNew) moveIn(`${staging}/${index}`, folder);
    else for (const { path } of write) moveIn(`${staging}/${index}/${path}`, `${folder}/${path}`);
    if (isNew) await setImmediate();
  }
  // A data manager may have written to a file since it was last looked at.
  const isStillOurs = (path: string): boolean => {
    const found = isDataFile(path) ? hashAt(`${dest}/${path}`) : undefined;
    return found === undefined || (ledger.files[path]?.includes(found) ?? false);
  };
  // A visualization's XML was written last, and must go first.
  const eraseFiles = (paths: readonly string[]): void => {
    for (const path of paths.toReversed().filter(isStillOurs))
      erase(`${dest}/${path.split('/')[0] ?? ''}`, [`${dest}/${path}`]);
  };
  const obstacles = files.erase.filter((old) => files.write.some(({ path }) => areNested(old, path)));
  eraseFiles(obstacles);
  for (const [index, { path }] of files.write.entries()) {
    if (isDataFile(path)) takeOverAccess(`${staging}/file-${index}`, `${dest}/${path}`);
    if (isStillOurs(path)) moveIn(`${staging}/file-${index}`, `${dest}/${path}`);
  }

  eraseFiles(files.erase.filter((path) => !obstacles.includes(path)));
  for (const { entry, erase: paths } of folders.filter((change) => change.erase.length > 0)) {
    const folder = `${dest}/${folderOf(entry.revision)}`;
    erase(
      folder,
      paths.map((path) => `${folder}/${path}`),
    );
  }
  for (const entry of obsolete) {
    removeRevision(destination, entry);
    await setImmediate();
  }
  if (!isSameOutline(claim, final)) writeLedger(final);
}

function ledgerAfter({ sheds, folders, wantedFiles }: Changes, earlier?: Ledger): Ledger {
  return {
    format: LEDGER_FORMAT,
    writer: PACKAGE_VERSION,
    sheds: [...new Set([...(earlier?.sheds ?? []), ...sheds])].sort(),
    revisions: {
      ...Object.fromEntries(folders.map(({ entry }) => [idOf(entry.revision), entry])),
      ...withoutKeys(earlier?.revisions, folders),
    },
    files: { ...earlier?.files, ...Object.fromEntries(wantedFiles.map(({ path, sha256 }) => [path, [sha256]])) },
  };
}

function withoutKeys(revisions: Ledger['revisions'] = {}, folders: readonly FolderChange[]): Ledger['revisions'] {
  const wanted = new Set(folders.map(({ entry }) => idOf(entry.revision)));
  return Object.fromEntries(Object.entries(revisions).filter(([id]) => !wanted.has(id)));
}

/** Compares two ledgers without their revisions' files, which follow from the revisions' ids. */
function isSameOutline(left: Ledger, right: Ledger): boolean {
  const outline = ({ writer, sheds, revisions, files }: Ledger): string =>
    JSON.stringify([writer, sheds, Object.keys(revisions), files]);
  return outline(left) === outline(right);
}

function removeRevision({ path: dest, findings }: Destination, { revision, files }: LedgerEntry): void {
  const folder = `${dest}/${folderOf(revision)}`;
  const own = new Set(files.map(({ path }) => path));
  const present = surveyFolder(folder, [], false)?.others ?? [];
  const doomed = present.filter((path) => own.has(path) || isByproduct(path));
  // A run that was killed may have left empty folders.
  erase(
    dest,
    doomed.map((path) => `${folder}/${path}`),
    [...own].map((path) => `${folder}/${path}`),
  );
  removeEmptyFolders(folder, dest);
  if (doomed.length === present.length) return;
  findings.warn([
    { code: 'file-kept', path: folder, message: "It stays for the files in it that are not the revision's." },
  ]);
}

/** Removes the files, and the folders below `top` that this leaves empty. */
function erase(top: string, paths: readonly string[], gone: readonly string[] = []): void {
  for (const path of paths) fs.rmSync(path, { force: true });
  for (const folder of new Set([...paths, ...gone].map(dirname))) removeEmptyFolders(folder, top);
}

/** Gives a data file the owner and mode of the one before it, or of its folder, so that Galaxy can write to it. */
function takeOverAccess(staged: string, target: string): void {
  const { uid, gid, mode } = fs.statSync(fs.existsSync(target) ? target : dirname(target));
  fs.chmodSync(staged, mode & 0o666);
  try {
    fs.chownSync(staged, process.getuid?.() === 0 ? uid : -1, gid);
  } catch (error) {
    // Only root can give a file to a group that it is not in.
    if (systemCodeOf(error) !== 'EPERM') throw error;
  }
}

function moveIn(from: string, to: string): void {
  fs.mkdirSync(dirname(to), { recursive: true });
  try {
    fs.renameSync(from, to);
  } catch (error) {
    // The data folder may be a volume of its own.
    if (systemCodeOf(error) !== 'EXDEV' || !fs.statSync(from).isFile()) throw error;
    fs.copyFileSync(from, `${to}.partial`);
    fs.renameSync(`${to}.partial`, to);
  }
}

function writeDurably(path: string, content: Buffer): void {
  fs.writeFileSync(path, content, { flush: true });
}
