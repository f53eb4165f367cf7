/** `shed sync`, step by step: choose the revisions, gather their files, compare with the destination, and change it. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { folderOf, type HostedRevision, idOf, labelOf, type OnConflict } from '../../formats/galaxy/toolbox/toolbox.js';
import type { Tree } from '../cache/records.js';
import { LOCK_FILE } from '../install/lock-file.js';
import { readWantedFile, type WantedFile } from '../lock/wanted-files.js';
import { withWorkFolder } from '../work-folder.js';
import { type Changes, commit, stage } from './apply.js';
import {
  changeOfFolder,
  changesOfFiles,
  type Destination,
  type FolderChange,
  hasFilesOf,
  inTheWay,
} from './changes.js';
import type { Findings } from './findings.js';
import { galaxyFiles } from './galaxy-files.js';
import { gather, review } from './gather.js';
import { type Ledger, type LedgerEntry, readLedger } from './ledger.js';
import { Selection } from './selection.js';
import type { Sheds } from './sheds.js';
import { Stock } from './stock.js';
import { requestKey, pinTo, type ToolboxLock, toolboxLockText } from './toolbox-lock.js';
import { wishesIn, wishesOf } from './wishes.js';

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
  const destination: Destination = { path, ledger, findings, options: { keep, rehash, testData: options.testData } };
  const installed = (id: string): LedgerEntry | undefined => ledger.revisions[id];
  const unchanged = `${request.dest} is as it was.`;

  const earlier = earlierLock(join(path, LOCK_FILE), request.sources);
  const selection = await select(request, earlier, sheds, findings);
  if (keep) await keepTheRest(selection, ledger, sheds, findings);
  const isFetching = staging !== undefined || options.policy?.required === true;
  const trees = isFetching ? await gather(selection, installed, sheds, findings) : installedTrees(selection, ledger);
  findings.requireNoFailure(unchanged);

  const lock = selection.lock();
  const wanted = new Set(lock.revisions.map(idOf));
  const obsolete = Object.entries(ledger.revisions).flatMap(([id, entry]) => (wanted.has(id) ? [] : entry));
  // Without the ledger, a revision's files cannot be told from others. It leaves Galaxy, and they stay.
  const orphans = earlier?.revisions.filter((each) => !wanted.has(idOf(each)) && !installed(idOf(each))) ?? [];
  const isThere = (revision: HostedRevision): boolean => existsSync(join(path, folderOf(revision)));
  const removed = [...obsolete.map(({ revision }) => revision), ...orphans].filter(isThere);
  for (const orphan of orphans.filter(isThere)) {
    findings.warn([
      { code: 'file-kept', path: folderOf(orphan), message: 'The ledger does not list it, so it stays on disk.' },
    ]);
  }
  if (staging !== undefined && removed.length > 0) await request.consent(removed);

  const folders: FolderChange[] = [];
  for (const [index, revision] of lock.revisions.entries()) {
    const tree = trees.get(idOf(revision));
    if (tree)
      folders.push(
        changeOfFolder(destination, {
          revision,
          contentHash: tree.contentHash,
          files: tree.files,
          provisions: tree.provisions,
        }),
      );
    // Signals, and the staging folder's sign of life, need a turn now and then.
    if (index % 100 === 0) await setImmediate();
  }
  const present = new Set(folders.flatMap(({ entry, isNew }) => (isNew ? [] : entry.revision)));
  const added = lock.revisions.filter((revision) => !present.has(revision));
  const changed = folders.filter(({ isNew, write, erase }) => !isNew && write.length + erase.length > 0);
  const outcome: SyncOutcome = {
    ...{ revisions: lock.revisions, added, removed, changed: changed.map(({ entry }) => entry.revision), files: [] },
    strays: folders.flatMap(({ entry, strays }) => strays.map((stray) => `${folderOf(entry.revision)}/${stray}`)),
  };
  const isUntouched = added.length + changed.length === 0;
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

async function select(
  { sources, keep }: SyncRequest,
  earlier: ToolboxLock | undefined,
  sheds: Sheds,
  findings: Findings,
): Promise<Selection> {
  const { cache, options } = sheds.surroundings;
  const selection = new Selection(sheds, findings);
  for (const { toolboxLock } of sources) if (toolboxLock) selection.takeSourceLock(toolboxLock);
  if (earlier && keep) selection.takeSourceLock(earlier);
  if (earlier) selection.takeEarlierLock(earlier);

  const wishes = await wishesIn(sources, sheds);
  for (const { path: record } of options.offline ? cache.list('locks') : []) {
    if (selection.unanswered(wishes).length === 0) break;
    selection.takeEarlierLock(cache.readAt<'locks'>(record) ?? { revisions: [], requested: [] });
  }
  await selection.add(wishes);
  if (earlier && keep) {
    const asked = new Set(wishes.map(requestKey));
    await selection.add((await wishesOf(earlier, sheds)).filter((wish) => !asked.has(requestKey(wish))));
  }
  await review(selection, sheds, findings);
  return selection;
}

/** What no request leads to any more becomes a pin of its own. */
async function keepTheRest(selection: Selection, ledger: Ledger, sheds: Sheds, findings: Findings): Promise<void> {
  const rest = selection.passedOver(Object.values(ledger.revisions).map(({ revision }) => revision));
  if (rest.length === 0) return;
  for (const url of ledger.sheds) await sheds.hostFor(url);
  selection.takeSourceLock({ revisions: rest });
  await selection.add(
    rest.map((each) => ({ ...pinTo(each), dependencies: false, revision: idOf(each), section: each.section })),
  );
  await review(selection, sheds, findings);
}

function earlierLock(path: string, sources: readonly WantedFile[]): ToolboxLock | undefined {
  if (!existsSync(path)) return undefined;
  const source = sources.find((each) => resolve(each.path ?? '') === path);
  // A damaged lock of ours is reported as that, and any other file as being in the way.
  const { toolboxLock } = source ?? (readFileSync(path).includes('"sheds"') ? readWantedFile(path) : {});
  if (!toolboxLock) throw inTheWay(path);
  return toolboxLock;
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
