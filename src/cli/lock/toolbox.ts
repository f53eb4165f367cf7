/** `shed lock` can make the lock that `shed sync` would write, without a destination. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { writeToolList } from '../../formats/galaxy/tool-list.js';
import type { InstallFlags, Wanted } from '../../formats/galaxy/wanted.js';
import { LATEST } from '../../formats/names.js';
import { idOf, labelOf } from '../../formats/toolbox/toolbox.js';
import { locksIn } from '../log/locked-logs.js';
import type { ToolboxLock } from '../pins/toolbox-lock.js';
import { flagsOf, type WantedFile } from '../pins/wanted-files.js';
import type { Findings } from '../sync/findings.js';
import { gather, review } from '../sync/gather.js';
import { Selection } from '../sync/selection.js';
import type { Sheds } from '../sync/sheds.js';
import { Subworkflows } from '../sync/subworkflows.js';
import { ToolboxLogs } from '../sync/toolbox-logs.js';
import { type Wish, wishesIn } from '../sync/wishes.js';
import { addWorkflowTools, isFromLock } from '../sync/workflows.js';

/** Makes the lock. `update` chooses anew for requests that name no version, and `idsOnly` skips content hashes. */
export async function lockToolbox(
  sources: readonly WantedFile[],
  sheds: Sheds,
  findings: Findings,
  { update = false, idsOnly = false, locks = locksIn(sources) } = {},
): Promise<ToolboxLock> {
  const selection = new Selection(sheds, findings);
  for (const { toolboxLock } of sources) if (toolboxLock) selection.takeSourceLock(toolboxLock);
  const wishes = await wishesIn(await new Subworkflows(sheds, findings).completeAll(sources), sheds);
  const logs = new ToolboxLogs(sheds, locks);
  await logs.open(wishes);
  if (update) await addAnew(selection, wishes, sheds, findings);
  else {
    const granted = (await selection.add(wishes)).filter((wish) => !isFromLock(wish));
    await addWorkflowTools(selection, granted, { sheds, findings });
    await review(selection, sheds, findings);
  }
  // The files are fetched only for their hash.
  if (!idsOnly)
    await gather(
      selection,
      () => undefined,
      sheds,
      findings,
      ({ contentHash }) => contentHash === undefined,
    );
  findings.requireNoFailure('No file was changed.');
  return logs.prove(selection.lock());
}

/** Chooses again what has no pin. Workflows then ask for their tools again, and get the same for the same request. */
async function addAnew(selection: Selection, wishes: readonly Wish[], sheds: Sheds, findings: Findings): Promise<void> {
  const own = wishes.filter(({ workflow }) => workflow === undefined);
  const anew = new Map(own.filter(isUnpinned).map((wish) => [wish, { ...wish, revision: undefined }]));
  const moved = new Set(await selection.add([...anew.values()]));
  // Where nothing can be chosen, the earlier choice stays.
  const kept = await selection.add(own.filter((wish) => !moved.has(anew.get(wish) ?? wish)));
  const pinnedTools = wishes.filter((wish) => wish.workflow !== undefined && !isUnpinned(wish));
  selection.takeEarlierLock({ revisions: [], requested: pinnedTools as ToolboxLock['requested'] });
  const granted = [...moved, ...kept].filter(({ sha256 }) => sha256 === undefined);
  await addWorkflowTools(selection, granted, { sheds, findings });
}

function isUnpinned({ version, toolVersion }: Wish): boolean {
  return version === undefined && toolVersion === undefined;
}

/** Writes a tool list that has every revision that comes along, so Galaxy need not look for dependencies. */
export function toolListOf(lock: ToolboxLock, sources: readonly WantedFile[], sheds: Sheds): string {
  const flags = flagsByRevision(lock, sources);
  const listed = lock.revisions.map((revision) => {
    if (revision.privateVersion === undefined)
      return { ...revision, flags: flags.get(idOf(revision)), shed: sheds.urlOf(revision.host) };
    throw new ShedError('not-public', `${labelOf(revision)} is private, so Galaxy cannot install it.`);
  });
  return writeToolList('', listed, { ...flagsOf(sources), install_repository_dependencies: false });
}

/** An entry's own flags go to its revision, and to all that comes along and has no entry of its own. */
function flagsByRevision(
  { requested, revisions }: ToolboxLock,
  sources: readonly WantedFile[],
): Map<string, InstallFlags | undefined> {
  const keyOf = ({ owner, name, version = LATEST, toolId }: Wanted): string =>
    JSON.stringify([owner, name, version, toolId]);
  const entries = new Map(sources.flatMap(({ wanted }) => wanted).map((wish) => [keyOf(wish), wish.flags]));
  const brought = new Map(
    revisions.map((each) => [idOf(each), [...(each.members ?? []), ...(each.dependencies ?? [])]]),
  );
  const flags = new Map<string, InstallFlags | undefined>();
  for (const request of requested) {
    const { workflow, revision } = request;
    if (workflow === undefined) flags.set(revision, flags.get(revision) ?? entries.get(keyOf(request)));
    else brought.get(workflow)?.push(revision);
  }
  for (const [id, own] of flags) for (const each of brought.get(id) ?? []) if (!flags.has(each)) flags.set(each, own);
  return flags;
}
