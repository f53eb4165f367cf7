/** `shed lock` turns workflows, tool lists and names into the text of a lock. */
import { type Finding, ShedError } from '../../formats/errors/shed-error.js';
import { type ListedRevision, writeToolList } from '../../formats/galaxy/tool-list.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { Client } from '../client.js';
import { lockOf, lockText } from '../install/lock-file.js';
import { requireAgreement } from '../install/plan.js';
import { resolve, type Resolved } from '../pins/resolve.js';
import { toolboxLockText } from '../pins/toolbox-lock.js';
import { flagsOf, type WantedFile } from '../pins/wanted-files.js';
import type { Session } from '../session.js';
import { Findings } from '../sync/findings.js';
import { type FetchOptions, withSheds } from '../sync/sheds.js';
import { lockToolbox, toolListOf } from './toolbox.js';

export type LockFormat = 'shed' | 'toolbox' | 'ephemeris';

type Missing = Pick<Wanted, 'owner' | 'name' | 'version' | 'toolId' | 'toolVersion'> & Finding<string>;

export interface Locking {
  format: LockFormat;
  /** This many of the requests were found. */
  found: number;
  revisions: (RevisionName & { changeset: string | null; sha256?: string })[];
  missing: Missing[];
  warnings: Finding<string>[];
  /** Returns the lock's text. Call it only if something was found. */
  text(): string;
}

/** Works out the lock. A Tool Shed has no archives for the format `shed` to name, so it gets the format `toolbox`. */
export async function lock(
  session: Session,
  files: readonly WantedFile[],
  format: LockFormat,
  options: FetchOptions,
): Promise<Locking> {
  const isOneShed = format !== 'toolbox' && options.mirror === undefined;
  if (
    isOneShed &&
    !(await withSheds(session, { ...options, isQuestion: true }, (sheds) => sheds.defaultIsToolShed()))
  ) {
    return lockInOneShed(session.client, files, format);
  }
  return withSheds(session, options, async (sheds) => {
    const findings = new Findings(true);
    const lock = await lockToolbox(files, sheds, findings, { idsOnly: format === 'ephemeris' });
    return {
      format: format === 'shed' ? 'toolbox' : format,
      found: lock.requested.length,
      revisions: lock.revisions.map(({ owner, name, changeset, privateVersion }) => {
        return { owner, name, version: privateVersion ?? changeset, changeset: privateVersion ? null : changeset };
      }),
      missing: findings.missing,
      warnings: [...files.flatMap(({ warnings = [] }) => warnings), ...findings.warnings],
      text: () => (format === 'ephemeris' ? toolListOf(lock, files, sheds) : toolboxLockText(lock)),
    };
  });
}

async function lockInOneShed(client: Client, files: readonly WantedFile[], format: LockFormat): Promise<Locking> {
  const resolved = await resolve(
    client,
    files.flatMap(({ wanted }) => wanted),
  );
  for (const { lock: earlier } of files) {
    const here = earlier?.revisions.flatMap((revision) => resolved.revisions.get(formatName(revision)) ?? []) ?? [];
    const still = earlier?.revisions.filter((revision) => resolved.revisions.has(formatName(revision))) ?? [];
    requireAgreement(still, here);
  }
  const roots = resolved.found.map(({ revision }) => revision);
  return {
    format,
    found: roots.length,
    revisions: [...resolved.revisions.values()].map(({ owner, name, version, changeset, sha256 }) => {
      return { owner, name, version, changeset, sha256 };
    }),
    missing: resolved.missing.map(({ wish: { owner, name, version, toolId, toolVersion }, problem }) => {
      return { owner, name, version, toolId, toolVersion, ...problem };
    }),
    warnings: [...files.flatMap(({ warnings = [] }) => warnings), ...resolved.warnings],
    text: () =>
      format === 'shed'
        ? lockText(lockOf(roots, [...resolved.revisions.values()]))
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
