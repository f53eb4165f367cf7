/** `shed sync` chooses the revisions, gathers their files, compares them with the destination, and changes it. */
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { isYamlName } from '../../formats/files.js';
import { folderOf, type HostedRevision, idOf, labelOf, type OnConflict } from '../../formats/toolbox/toolbox.js';
import type { Tree } from '../cache/records.js';
import { LOCK_FILE } from '../install/lock-file.js';
import { locksIn } from '../log/locked-logs.js';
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
import { ToolboxLogs } from './toolbox-logs.js';

export interface SyncRequest {
  sources: readonly WantedFile[];
  dest: string;
  /** A preview changes nothing, and fetches only what it takes to choose and to check required signatures. */
  preview: boolean;
  keep?: boolean;
  rehash?: boolean;
  /** Throws unless the revisions may be removed. */
  consent: (revisions: readonly HostedRevision[]) => Promise<void>;
}

/** An outcome tells what a sync did or, in a preview, what it would do. */
export interface SyncOutcome {
  revisions: HostedRevision[];
  added: HostedRevision[];
  removed: HostedRevision[];
  /** These revisions had files put back, or gained or lost their test data. */
  changed: HostedRevision[];
  /** These files outside revisions were written or removed. A preview lists none if a revision is added or changed. */
  files: string[];
  /** Strays are the files in a revision's folder that are not the revision's. */
  strays: string[];
  hasYamlTools: boolean;
}

export function sync(request: SyncRequest, sheds: Sheds, findings: Findings): Promise<SyncOutcome> {
  // V8 would let its heap grow to four times what is in use, which on a large toolbox is hundreds of MB.
  setFlagsFromString('--heap-growing-percent=30');
  if (request.preview) return run(request, sheds, findings);
  // A fixed umask makes two syncs give the same modes, and lets Galaxy's user read the files.
  process.umask(0o022);
  const onWait = (): void => sheds.surroundings.output.note(`Waiting for another run that works in ${request.dest}.`);
  return withWorkFolder(resolve(request.dest), { onWait }, (staging) => run(request, sheds, findings, staging));
}

async function run(request: SyncRequest, sheds: Sheds, findings: Findings, staging?: string): Promise<SyncOutcome> {
  const { cache, output, options } = sheds.surroundings;
  const { keep, rehash = false } = request;
  const path = resolve(request.dest);
  const ledger = readLedger(path, rehash);
  const earlier = await earlierLock(join(path, LOCK_FILE), request.sources);
  const destination: Destination = {
    path,
    ledger,
    earlier,
    findings,
    options: { keep, rehash, testData: options.testData },
  };
  const installed = (id: string): LedgerEntry | undefined => ledger.revisions[id];
  const unchanged = `${request.dest} is as it was.`;

  const logs = new ToolboxLogs(
    sheds,
    locksIn([...request.sources, { path: join(request.dest, LOCK_FILE), toolboxLock: earlier }]),
  );
  const selection = await select(request.sources, destination, sheds, findings, logs);
  const isFetching = staging !== undefined || options.policy?.required === true;
  const trees = isFetching ? await gather(selection, installed, sheds, findings) : installedTrees(selection, ledger);
  findings.requireNoFailure(unchanged);

  const lock = await logs.prove(selection.lock(), { asGiven: true });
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
    hasYamlTools: folders.some(({ entry }) => entry.provisions.tools.some(({ path }) => isYamlName(path))),
    strays: present.flatMap(({ entry, strays }) => strays.map((stray) => `${folderOf(entry.revision)}/${stray}`)),
  };
}

/** Returns the trees that the ledger has, which are all that a preview knows. */
function installedTrees(selection: Selection, ledger: Ledger): Map<string, Tree> {
  return new Map(
    selection.revisions().flatMap((revision) => {
      const tree = ledger.revisions[idOf(revision)];
      return tree && (revision.contentHash ??= tree.contentHash) === tree.contentHash ? [[idOf(revision), tree]] : [];
    }),
  );
}
