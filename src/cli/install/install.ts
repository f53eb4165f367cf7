import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { PlannedRevision } from '../../registry/revisions/revisions.schemas.js';
import { withLogs } from '../log/locked-logs.js';
import { contextOf } from '../log/log-context.js';
import { ShedLog } from '../log/shed-log.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import type { Session } from '../session.js';
import { checkManifest, downloadArchive, manifestIn, openArchive } from '../stored-archive.js';
import { withWorkFolder } from '../work-folder.js';
import { commit, lockIn, locksOf, type StagedTree } from './destination.js';
import { FullIds } from './full-ids.js';
import { galaxyConfigs } from './galaxy-configs.js';
import { type Installed, readInstalled } from './installed.js';
import { compareLocked, folderOf, TOOL_CONF } from './layout.js';
import { type Lock, readLock } from './lock-file.js';
import { type Plan, planFor, planFromLock, withdrawalWarnings } from './plan.js';
import { holdsExactly, writeTree } from './trees.js';
import { findSigners, requireTrust, type Signers, type TrustPolicy } from './trust.js';

export interface InstalledRevision {
  owner: string;
  name: string;
  version: string;
  type: string;
  sha256: string;
  /** The path is relative to the destination. */
  path: string;
  signedBy: string[];
  warnings: Warning[];
}

interface Staged {
  revision: PlannedRevision;
  tree: StagedTree;
  signers: Signers;
}

export interface Installation {
  requested: RevisionName[];
  revisions: InstalledRevision[];
  toolConf: string;
  /** Each setting of galaxy.yml is to name a file too, or to be true. */
  galaxy: Record<string, string | true>;
  warnings: Warning[];
}

/** Installs from `source`, which is the path of a lock file or a list of revisions. */
export async function install(
  session: Session,
  source: string | readonly RevisionName[],
  dest: string,
  trust: TrustPolicy,
  logKeys?: readonly string[],
): Promise<Installation> {
  const { client, output } = session;
  const given = typeof source === 'string' ? [{ ...readLock(source), path: source }] : [];
  const log = await ShedLog.open(contextOf(session, [...given, ...lockIn(dest)], logKeys));
  await log.tellOfLosses(given[0]?.revisions ?? (source as readonly RevisionName[]));
  const plan = await (given[0] ? planFromLock(client, given[0]) : planFor(client, source as readonly RevisionName[]));
  await log.proveServed([...plan.revisions.values()]);
  await log.judgeAnswers(plan.answers);
  // Two installs into one destination take turns, or one's part of the lock would be lost.
  const onWait = (): void => output.note(`Waiting for another run that works in ${dest}.`);
  return withWorkFolder(dest, { onWait }, async (staging) => {
    const revisions = [...plan.revisions.values()];
    let done = 0;
    output.progress(`Installing [0/${revisions.length}]`);
    const staged = await inParallel([...revisions.entries()], PARALLEL_REQUESTS, async ([index, revision], signal) => {
      const archivePath = join(staging, `${index}.archive`);
      await downloadArchive(client, revision, archivePath, signal);
      const signers = await findSigners(revision, archivePath);
      const tree = await stage(plan, revision, archivePath, dest);
      output.progress(`Installing [${++done}/${revisions.length}] ${formatName(revision)}`);
      return { revision, tree, signers };
    });
    requireTrust(new Map(staged.map(({ revision, signers }) => [revision, signers])), trust);
    const locks = locksOf(dest, plan.lock);
    const trees = new Map(staged.map(({ tree }) => [tree.folder, tree]));
    const installed = await readAll(dest, locks.lock, trees);
    const known = new Set(locks.before?.revisions.map(folderOf));
    const earlier = installed.filter((revision) => known.has(folderOf(revision)));
    const requested = installed.filter((revision) => trees.has(folderOf(revision)));
    const fullIds = await FullIds.for(client, dest, installed);
    const configs = galaxyConfigs(dest, installed, earlier, fullIds);
    const seen = [...given, ...lockIn(dest)];
    // A lock of an earlier release is installed as it is, so that its copy stays equal to it.
    const isAsGiven = given.length > 0 && seen.every(({ logs }) => !logs);
    const lock = withLogs(locks.lock, isAsGiven ? [] : log.logsFor(locks.lock.revisions, seen));
    const restored = commit(dest, staging, { ...locks, lock }, [...trees.values()], configs);
    const warningsOf = new Map(requested.map((revision) => [folderOf(revision), revision.warnings]));
    const settings = Object.entries(configs.settings);
    return {
      requested: plan.lock.requested,
      revisions: staged.map((each) => describe(each, warningsOf.get(each.tree.folder) ?? [])),
      toolConf: join(dest, TOOL_CONF),
      galaxy: Object.fromEntries(settings.map(([name, path]) => [name, path === true || resolve(dest, path)])),
      warnings: [...configs.warnings, ...fullIds.warningsFor(requested), ...restored],
    };
  });
}

/** Returns the lock's revisions from the lowest on, each read from its staged tree if it has one. */
async function readAll(dest: string, lock: Lock, trees: ReadonlyMap<string, StagedTree>): Promise<Installed[]> {
  const installed = [];
  for (const revision of lock.revisions.toSorted(compareLocked)) {
    const tree = trees.get(folderOf(revision));
    installed.push(await readInstalled(revision, tree?.path ?? join(dest, folderOf(revision)), tree !== undefined));
  }
  return installed;
}

async function stage(plan: Plan, revision: PlannedRevision, archivePath: string, dest: string): Promise<StagedTree> {
  const [spoolPath, path, folder] = [`${archivePath}.spool`, `${archivePath}.files`, folderOf(revision)];
  const archive = await openArchive(archivePath, spoolPath);
  if (revision.type === 'suite') checkManifest(revision, await manifestIn(archive), plan.membersOf(revision));
  const { tools = [] } = plan.lock.revisions.find((locked) => formatName(locked) === formatName(revision)) ?? {};
  const absent = tools.find((tool) => !archive.files.some((file) => file.path === tool.path));
  if (absent) throw new ShedError('checksum-mismatch', `The archive of ${formatName(revision)} has no ${absent.path}.`);

  await writeTree(archive, path);
  await Promise.all([rm(archivePath), rm(spoolPath)]);
  const target = join(dest, folder);
  return { folder, path, displaces: existsSync(target) && !(await holdsExactly(target, archive.files)) };
}

function describe({ revision, tree, signers }: Staged, ofFiles: readonly Warning[]): InstalledRevision {
  const { owner, name, version, type, sha256 } = revision;
  const warnings = [...withdrawalWarnings(revision), ...signers.warnings, ...ofFiles];
  return { owner, name, version, type, sha256, path: tree.folder, signedBy: signers.fingerprints, warnings };
}
