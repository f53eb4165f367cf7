/** `shed lock` turns workflows, tool lists and names into the text of a lock. */
import { type Finding, ShedError } from '../../formats/errors/shed-error.js';
import { type ListedRevision, writeToolList } from '../../formats/galaxy/tool-list.js';
import { type Wanted, withOrigin } from '../../formats/galaxy/wanted.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { Client } from '../client.js';
import { lockText } from '../install/lock-file.js';
import { requireAgreement } from '../install/plan.js';
import { locksIn, type SeenLock } from '../log/locked-logs.js';
import type { Resolved } from '../pins/resolve.js';
import { toolboxLockText } from '../pins/toolbox-lock.js';
import { flagsOf, type WantedFile, withFlagsKept } from '../pins/wanted-files.js';
import { namingLock } from '../pins/wrong-lock.js';
import type { Session } from '../session.js';
import { Findings } from '../sync/findings.js';
import { type FetchOptions, type Sheds, withSheds } from '../sync/sheds.js';
import { Subworkflows } from '../sync/subworkflows.js';
import { lockToolbox, toolListOf } from './toolbox.js';
import { lockOfResolved, openLog, resolveWithTools } from './workflows.js';

export type LockFormat = 'shed' | 'toolbox' | 'ephemeris';

type Missing = Pick<Wanted, 'owner' | 'name' | 'version' | 'toolId' | 'toolVersion'> & Finding<string>;

export interface Locking {
  format: LockFormat;
  /** This many of the requests were found. */
  found: number;
  revisions: (RevisionName & { changeset: string | null; sha256?: string })[];
  missing: Missing[];
  builtIn: string[];
  warnings: Finding<string>[];
  /** Returns the lock's text. Call it only if something was found. */
  text(): string;
}

/**
 * Works out the lock. A Tool Shed has no archives for the format `shed` to name, so it gets the format `toolbox`. A lock
 * that is to be `replaced` gives no revisions, but its view of the log counts.
 */
export async function lock(
  session: Session,
  sources: readonly WantedFile[],
  format: LockFormat,
  options: FetchOptions,
  replaced: readonly WantedFile[] = [],
): Promise<Locking> {
  const [files, findings] = [withFlagsKept(sources), new Findings(true)];
  findings.warn(files.flatMap(({ warnings = [] }) => warnings));
  const locks = [...locksIn(replaced).map((each) => ({ ...each, isReplaced: true })), ...locksIn(sources)];
  if (format !== 'toolbox' && options.mirror === undefined) {
    const locking = await withSheds(session, { ...options, isQuestion: true }, async (sheds) =>
      (await sheds.defaultIsToolShed())
        ? undefined
        : lockInOneShed(session.client, files, format, { sheds, findings, locks }),
    );
    if (locking) return locking;
  }
  return withSheds(session, options, async (sheds) => {
    const lock = await lockToolbox(files, sheds, findings, { idsOnly: format === 'ephemeris', locks });
    return {
      format: format === 'shed' ? 'toolbox' : format,
      found: lock.requested.length,
      revisions: lock.revisions.map(({ owner, name, changeset, privateVersion }) => {
        return { owner, name, version: privateVersion ?? changeset, changeset: privateVersion ? null : changeset };
      }),
      missing: findings.missing,
      builtIn: findings.builtIn,
      warnings: findings.warnings,
      text: () => (format === 'ephemeris' ? toolListOf(lock, files, sheds) : toolboxLockText(lock)),
    };
  });
}

async function lockInOneShed(
  client: Client,
  sources: readonly WantedFile[],
  format: LockFormat,
  { sheds, findings, locks }: { sheds: Sheds; findings: Findings; locks: SeenLock[] },
): Promise<Locking> {
  const log = await openLog(client, sheds, locks);
  const files = await new Subworkflows(sheds, findings, true).completeAll(sources);
  const wanted = files.flatMap((file) => file.wanted);
  const locked = new Set(files.flatMap((file) => ((file.lock ?? file.toolboxLock) ? file.wanted : [])));
  await log.tellOfLosses(wanted);
  const resolved = await resolveWithTools(client, wanted, { sheds, findings }, locked);
  await log.proveServed([...resolved.revisions.values()]);
  await log.judgeAnswers(resolved.found);
  findings.requireNoFailure('No file was changed.');
  for (const { path = '', lock: earlier } of files) {
    const here = earlier?.revisions.flatMap((revision) => resolved.revisions.get(formatName(revision)) ?? []) ?? [];
    const still = earlier?.revisions.filter((revision) => resolved.revisions.has(formatName(revision))) ?? [];
    await namingLock(path, () => requireAgreement(still, here));
  }
  const missing = resolved.missing.map(({ wish, problem }) => {
    const { owner, name, version, toolId, toolVersion } = wish;
    return { owner, name, version, toolId, toolVersion, ...problem, message: withOrigin(problem.message, wish) };
  });
  return {
    format,
    found: resolved.found.length,
    revisions: [...resolved.revisions.values()].map(({ owner, name, version, changeset, sha256 }) => {
      return { owner, name, version, changeset, sha256 };
    }),
    missing: [...missing, ...findings.missing],
    builtIn: findings.builtIn,
    warnings: [...findings.warnings, ...resolved.warnings],
    text: () =>
      format === 'shed'
        ? lockText(lockOfResolved(resolved, log))
        : writeToolList(resolved.url, listed(resolved), flagsOf(files)),
  };
}

/** Lists the members of suites too, so that the list is whole even where Galaxy is told to install no dependencies. */
function listed({ found, revisions }: Resolved): ListedRevision[] {
  const wishes = new Map(found.toReversed().map(({ wish, revision }) => [formatName(revision), wish]));
  for (const [name, wish] of wishes) {
    for (const member of revisions.get(name)?.members.map(formatName) ?? []) {
      if (!wishes.has(member)) wishes.set(member, wish);
    }
  }
  return [...revisions].flatMap(([label, { owner, name, changeset }]) => {
    const wish = wishes.get(label);
    if (!wish) return [];
    if (changeset === null) throw new ShedError('not-public', `${label} is private, so Galaxy cannot install it.`);
    return { owner, name, changeset, section: wish.section, flags: wish.flags };
  });
}
