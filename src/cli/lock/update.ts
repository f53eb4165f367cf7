/** These functions work out the new content of tool lists and locks for `shed lock --update`. */
import { readFileSync } from 'node:fs';
import { ShedError } from '../../formats/errors/shed-error.js';
import { withRevisionsAdded } from '../../formats/galaxy/tool-list-edit.js';
import { withOrigin } from '../../formats/galaxy/wanted.js';
import { formatName, type InstallableName, LATEST } from '../../formats/names.js';
import { idOf } from '../../formats/toolbox/toolbox.js';
import type { Client } from '../client.js';
import { failureFor, orFailure } from '../failures.js';
import { type Lock, lockText } from '../install/lock-file.js';
import { requireAgreement } from '../install/plan.js';
import { checkPins } from '../pins/check-pins.js';
import { type Revision, type ToolboxLock, toolboxLockText } from '../pins/toolbox-lock.js';
import { reportingPlaces, type WantedFile } from '../pins/wanted-files.js';
import { namingLock } from '../pins/wrong-lock.js';
import type { Findings } from '../sync/findings.js';
import { byHost } from '../sync/grouping.js';
import type { Sheds } from '../sync/sheds.js';
import { ToolboxLogs } from '../sync/toolbox-logs.js';
import { lockToolbox } from './toolbox.js';
import { lockOfResolved, openLog, resolveWithTools } from './workflows.js';

export interface Update {
  file: string;
  /** The content is absent where the file stays as it is. */
  content?: Buffer;
  /** The file did not have these revisions before. */
  added: (InstallableName & { version: string })[];
}

export async function updatesOf(
  files: readonly WantedFile[],
  client: Client,
  sheds: Sheds,
  findings: Findings,
): Promise<Update[]> {
  const updates = await updateLists(files, sheds, findings);
  for (const { path: file = '', lock, toolboxLock } of files) {
    if (lock) updates.push({ file, ...(await updateLock(file, lock, client, sheds, findings)) });
    if (toolboxLock) updates.push({ file, ...(await updateToolboxLock(file, toolboxLock, sheds, findings)) });
  }
  return updates;
}

/** Updates tool lists. An entry without revisions means the latest already, so it gets a pin only in a `.lock` file. */
async function updateLists(files: readonly WantedFile[], sheds: Sheds, findings: Findings): Promise<Update[]> {
  const lists = files.flatMap(({ path = '', entries }) => (entries ? { path, entries } : []));
  const open = [];
  for (const { path, entries } of lists) {
    for (const entry of entries.filter(({ pins }) => pins.length > 0 || /\.lock$/i.test(path))) {
      open.push({ entry, host: await sheds.hostFor(entry.shed, entry) });
    }
  }
  const news = new Map<object, string>();
  for (const [host, asked] of byHost(open)) {
    const entries = asked.map(({ entry }) => entry);
    const added: Revision[] = [];
    const answers = await orFailure(sheds.supplierOf(host).then((supplier) => supplier.updates(entries)));
    if ('failure' in answers) findings.fail(host, answers.failure, { isMissing: false });
    for (const [index, entry] of 'failure' in answers ? [] : entries.entries()) {
      const answer = (answers as Exclude<typeof answers, { failure: unknown }>)[index];
      if (typeof answer === 'string') {
        news.set(entry, answer);
        added.push({ host, owner: entry.owner, name: entry.name, changeset: answer, number: null });
      } else if (answer) findings.fail(formatName(entry), { ...answer, detail: withOrigin(answer.detail, entry) });
    }
    if (!('failure' in answers)) await new ToolboxLogs(sheds, []).proveAt(host, added);
  }
  const updates = lists.map(async ({ path, entries }) => {
    const additions = entries.map((entry) => news.get(entry));
    const added = entries.flatMap(({ owner, name }, index) => {
      const version = additions[index];
      return version === undefined ? [] : { owner, name, version };
    });
    if (added.length === 0) return { file: path, added };
    return {
      file: path,
      added,
      content: await reportingPlaces(() => withRevisionsAdded(readFileSync(path), path, additions)),
    };
  });
  return Promise.all(updates);
}

/**
 * Moves each installable's highest request to the latest, since this format does not tell which were pinned. Workflows
 * then ask for their tools again.
 */
async function updateLock(
  path: string,
  lock: Lock,
  client: Client,
  sheds: Sheds,
  findings: Findings,
): Promise<Omit<Update, 'file'>> {
  const log = await openLog(client, sheds, [{ ...lock, path }]);
  await log.tellOfLosses(lock.revisions);
  const own = lock.requested.filter(({ forWorkflow }) => !forWorkflow);
  const { items } = await checkPins(client, own.map(formatName));
  const behind = items.filter(({ states, latest }) => states.includes('outdated') && latest);
  const wanted = own.map((each) => {
    return {
      ...each,
      origin: path,
      version: behind.some(({ pin }) => pin === formatName(each)) ? LATEST : each.version,
    };
  });
  const resolved = await resolveWithTools(client, wanted, { sheds, findings });
  const { missing, warnings, revisions } = resolved;
  await log.proveServed([...revisions.values()]);
  findings.warn(warnings);
  for (const { wish, problem } of missing) {
    const failure = failureFor({ ...problem, message: withOrigin(problem.message, wish) });
    findings.fail(formatName(wish as InstallableName), failure);
  }
  // This format does not tell what each request brought along, so no part of it can be left as it was.
  if (missing.some(({ wish }) => !wish.forWorkflow)) return { added: [] };
  const kept = lock.revisions.filter((revision) => revisions.has(formatName(revision)));
  const served = kept.flatMap((revision) => revisions.get(formatName(revision)) ?? []);
  await namingLock(path, () => requireAgreement(kept, served));
  const had = new Set(lock.revisions.map(formatName));
  return {
    content: Buffer.from(lockText(lockOfResolved(resolved, log))),
    added: [...revisions].flatMap(([label, { owner, name, version }]) =>
      had.has(label) ? [] : { owner, name, version },
    ),
  };
}

async function updateToolboxLock(
  path: string,
  lock: ToolboxLock,
  sheds: Sheds,
  findings: Findings,
): Promise<Omit<Update, 'file'>> {
  const next = await lockToolbox([{ path, wanted: [], toolboxLock: lock }], sheds, findings, { update: true });
  const had = new Set(lock.revisions.map(idOf));
  const added = next.revisions.filter((revision) => !had.has(idOf(revision)));
  return {
    content: Buffer.from(toolboxLockText(next)),
    added: added.map(({ owner, name, changeset }) => ({ owner, name, version: changeset })),
  };
}

export function requireUpdatable(sources: readonly string[], files: readonly WantedFile[]): void {
  const odd = sources.find((_, index) => !(files[index]?.entries ?? files[index]?.lock ?? files[index]?.toolboxLock));
  if (odd !== undefined) throw new ShedError('usage', `--update changes tool lists and locks, and ${odd} is neither.`);
}
