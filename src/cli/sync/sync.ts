/** `shed sync`, step by step: choose the revisions, gather their files, compare with the destination, and change it. */
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { folderOf, type HostedRevision, idOf, labelOf, type OnConflict } from '../../formats/toolbox/toolbox.js';
import type { Tree } from '../cache/records.js';
import { LOCK_FILE } from '../install/lock-file.js';
import { type ToolboxLock, toolboxLockText } from '../pins/toolbox-lock.js';
import type { WantedFile } from '../pins/wanted-files.js';
import { withWorkFolder } from '../work-folder.js';
import { type Changes, commit, stage } from './apply.js';
import {
  changesOfFiles,
  changesOfFolders,
  type Destination,
  type FolderChange,
  hasFilesOf,
  removalsFor,
} from './changes.js';
import type { Findings } from './findings.js';
import { galaxyFiles } from './galaxy-files.js';
import { gather } from './gather.js';
import { type Ledger, type LedgerEntry, readLedger } from './ledger.js';
import { earlierLock, select } from './select.js';
import type { Selection } from './selection.js';
import type { Sheds } from './sheds.js';
import { Stock } from './stock.js';

export interface SyncRequest {
  sources: readonly WantedFile[];
  dest: string;
  /** It changes nothing, and fetches only what it takes to choose. */
  preview: boolean;
  keep?: boolean;
  rehash?: boolean;
  /** Throws unless these may be removed. */
  consent: (revisions: readonly HostedRevision[]) => Promise<void>;
}

/** In a preview, it tells what would happen. */
export interface SyncOutcome {
  revisions: HostedRevision[];
  added: HostedRevision[];
  removed: HostedRevision[];
  /** Those whose files were put back, or that gained or lost their test data. */
  changed: HostedRevision[];
  /** Galaxy's files and the lock, where they were written or removed. A preview lists them only if no revision is to be fetched. */
  files: string[];
  /** The files in revisions' folders that are not theirs. */
  strays: string[];
}

export function sync(request: SyncRequest, sheds: Sheds, findings: Findings): Promise<SyncOutcome> {
  // V8 would let its heap grow to four times what is in use, which on a large toolbox is hundreds of MB.
  setFlagsFromString('--heap-growing-percent=30');
  if (request.preview) return run(request, sheds, findings);
  // Two syncs give the same modes, and Galaxy's user can read them.
  process.umask(0o022);
  const onWait = (): void => sheds.surroundings.output.note(`Waiting for another run that works in ${request.dest}.`);
  return withWorkFolder(resolve(request.dest), { onWait }, (staging) => run(request, sheds, findings, staging));
}

async function run(request: SyncRequest, sheds: Sheds, findings: Findings, staging?: string): Promise<SyncOutcome> {
  const { cache, output, options } = sheds.surroundings;
  const { keep, rehash = false } = request;
  const path = resolve(request.dest);
  const ledger = readLedger(path, rehash);
  const earlier = earlierLock(join(path, LOCK_FILE), request.sources);
  const destination: Destination = {
    path,
    ledger,
    earlier,
    findings,
    options: { keep, rehash, testData: options.testData },
  };
  const installed = (id: string): LedgerEntry | undefined => ledger.revisions[id];
  const unchanged = `${request.dest} is as it was.`;

  const selection = await select(request.sources, destination, sheds, findings);
  const isFetching = staging !== undefined || options.policy?.required === true;
  const trees = isFetching ? await gather(selection, installed, sheds, findings) : installedTrees(selection, ledger);
  findings.requireNoFailure(unchanged);

  const lock = selection.lock();
  const { obsolete, removed } = removalsFor(destination, lock);
  if (staging !== undefined && removed.length > 0) await request.consent(removed);
  const folders = await changesOfFolders(destination, lock, trees);
  const outcome = outcomeOf(lock, folders, removed);
  const isUntouched = outcome.added.length + outcome.changed.length === 0;
  if (staging === undefined && !isUntouched) return outcome;
  const lockText = toolboxLockText(lock);
  if (isUntouched && obsolete.length === 0 && !rehash && hasFilesOf(destination, lockText)) {
    if (staging !== undefined) cache.write('locks', lockText, lock);
    return outcome;
  }

  const stock = new Stock(path, sheds);
  const onConflict: OnConflict = (warning, loser, winner = loser) => {
    if (!installed(idOf(loser)) || !installed(idOf(winner))) findings.warn([warning], labelOf(loser));
  };
  const entries = folders.map(({ entry: { revision, files, provisions } }) => ({ ...revision, files, provisions }));
  const wantedFiles = await galaxyFiles(lockText, entries, { stock, findings, onConflict });
  findings.requireNoFailure(unchanged);
  const changes: Changes = {
    sheds: lock.sheds,
    folders,
    obsolete,
    wantedFiles,
    files: changesOfFiles(destination, wantedFiles),
  };
  outcome.files = [...changes.files.write.map((file) => file.path), ...changes.files.erase];
  if (staging === undefined) return outcome;

  await stage(destination, staging, changes, { stock, output });
  findings.requireNoFailure(unchanged);
  cache.write('locks', lockText, lock);
  await commit(destination, staging, changes);
  return outcome;
}

function outcomeOf(
  { revisions }: ToolboxLock,
  folders: readonly FolderChange[],
  removed: HostedRevision[],
): SyncOutcome {
  const present = folders.filter(({ isNew }) => !isNew);
  const had = new Set(present.map(({ entry }) => entry.revision));
  return {
    revisions,
    added: revisions.filter((revision) => !had.has(revision)),
    removed,
    changed: present.flatMap(({ entry, write, erase }) => (write.length + erase.length > 0 ? entry.revision : [])),
    files: [],
    strays: present.flatMap(({ entry, strays }) => strays.map((stray) => `${folderOf(entry.revision)}/${stray}`)),
  };
}

/** A preview knows only these. */
function installedTrees(selection: Selection, ledger: Ledger): Map<string, Tree> {
  return new Map(
    selection.revisions().flatMap((revision) => {
      const tree = ledger.revisions[idOf(revision)];
      return tree && (revision.contentHash ??= tree.contentHash) === tree.contentHash ? [[idOf(revision), tree]] : [];
    }),
  );
}
