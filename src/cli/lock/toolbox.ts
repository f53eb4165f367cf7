/** `shed lock` can make the lock that `shed sync` would write, without a destination. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { writeToolList } from '../../formats/galaxy/tool-list.js';
import { formatName } from '../../formats/names.js';
import { labelOf } from '../../formats/toolbox/toolbox.js';
import type { ToolboxLock } from '../pins/toolbox-lock.js';
import { flagsOf, type WantedFile } from '../pins/wanted-files.js';
import type { Findings } from '../sync/findings.js';
import { gather, review } from '../sync/gather.js';
import { Selection } from '../sync/selection.js';
import type { Sheds } from '../sync/sheds.js';
import { type Wish, wishesIn } from '../sync/wishes.js';

/** Makes the lock. `update` chooses anew for requests that name no version, and `idsOnly` skips content hashes. */
export async function lockToolbox(
  sources: readonly WantedFile[],
  sheds: Sheds,
  findings: Findings,
  { update = false, idsOnly = false } = {},
): Promise<ToolboxLock> {
  const selection = new Selection(sheds, findings);
  for (const { toolboxLock } of sources) if (toolboxLock) selection.takeSourceLock(toolboxLock);
  const wishes = await wishesIn(sources, sheds);
  if (update) {
    const anew = new Map(wishes.filter(isUnpinned).map((wish) => [wish, { ...wish, revision: undefined }]));
    const granted = new Set(await selection.add([...anew.values()]));
    // Where nothing can be chosen, the earlier choice stays.
    await selection.add(wishes.filter((wish) => !granted.has(anew.get(wish) ?? wish)));
  } else {
    await selection.add(wishes);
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
  return selection.lock();
}

function isUnpinned({ version, toolVersion }: Wish): boolean {
  return version === undefined && toolVersion === undefined;
}

/** Writes a tool list that has every revision that comes along, so Galaxy need not look for dependencies. */
export function toolListOf({ revisions }: ToolboxLock, sources: readonly WantedFile[], sheds: Sheds): string {
  const entries = new Map(
    sources.flatMap(({ wanted }) => wanted).map(({ owner, name, flags }) => [`${owner ?? ''}/${name ?? ''}`, flags]),
  );
  const listed = revisions.map((revision) => {
    if (revision.privateVersion === undefined)
      return { ...revision, flags: entries.get(formatName(revision).toLowerCase()), shed: sheds.urlOf(revision.host) };
    throw new ShedError('not-public', `${labelOf(revision)} is private, so Galaxy cannot install it.`);
  });
  return writeToolList('', listed, { ...flagsOf(sources), install_repository_dependencies: false });
}
