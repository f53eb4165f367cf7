/** The lock that `shed sync` would write, without a destination. */
import { writeToolList } from '../../formats/galaxy/tool-list.js';
import { labelOf } from '../../formats/galaxy/toolbox/toolbox.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import type { Findings } from '../sync/findings.js';
import { gather, review } from '../sync/gather.js';
import { Selection } from '../sync/selection.js';
import type { Sheds } from '../sync/sheds.js';
import type { ToolboxLock } from '../sync/toolbox-lock.js';
import { wishesIn } from '../sync/wishes.js';
import type { WantedFile } from './wanted-files.js';

/** With `update`, a request that names no version is chosen anew. With `idsOnly`, content hashes are left out. */
export async function lockToolbox(
  sources: readonly WantedFile[],
  sheds: Sheds,
  findings: Findings,
  { update = false, idsOnly = false } = {},
): Promise<ToolboxLock> {
  const selection = new Selection(sheds, findings);
  for (const { toolboxLock } of sources) if (toolboxLock) selection.obey(toolboxLock);
  const wishes = (await wishesIn(sources, sheds)).map((wish) => {
    const moves = update && wish.version === undefined && wish.toolVersion === undefined;
    return moves ? { ...wish, revision: undefined } : wish;
  });
  await selection.add(wishes);
  await review(selection, sheds, findings);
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

/** The list has every revision that comes along, so Galaxy need not look for dependencies. */
export function toolListOf({ revisions }: ToolboxLock, sheds: Sheds): string {
  const listed = revisions.map((revision) => {
    if (revision.privateVersion === undefined) return { ...revision, shed: sheds.urlOf(revision.host) };
    throw new ShedError('not-public', `${labelOf(revision)} is private, so Galaxy cannot install it.`);
  });
  return writeToolList('', listed, { install_repository_dependencies: false });
}
