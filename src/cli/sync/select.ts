/** A sync selects its revisions from its sources, its destination's lock and, offline, the cache's locks. */
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { idOf } from '../../formats/toolbox/toolbox.js';
import { pinTo, requestKey, type ToolboxLock } from '../pins/toolbox-lock.js';
import { readWantedFile, type WantedFile } from '../pins/wanted-files.js';
import { type Destination, inTheWay } from './changes.js';
import type { Findings } from './findings.js';
import { review } from './gather.js';
import type { Ledger } from './ledger.js';
import { Selection } from './selection.js';
import type { Sheds } from './sheds.js';
import { Subworkflows } from './subworkflows.js';
import type { ToolboxLogs } from './toolbox-logs.js';
import { type Wish, wishesIn, wishesOf } from './wishes.js';
import { addWorkflowTools, isFromLock } from './workflows.js';

export async function select(
  sources: readonly WantedFile[],
  { earlier, ledger, options: { keep } }: Destination,
  sheds: Sheds,
  findings: Findings,
  logs: ToolboxLogs,
): Promise<Selection> {
  const { cache, options } = sheds.surroundings;
  const selection = new Selection(sheds, findings);
  for (const { toolboxLock } of sources) if (toolboxLock) selection.takeSourceLock(toolboxLock);
  if (earlier && keep) selection.takeSourceLock(earlier);
  if (earlier) selection.takeEarlierLock(earlier);

  const add = async (wishes: readonly Wish[]): Promise<Wish[]> => {
    await logs.open(wishes);
    for (const { path: record } of options.offline ? cache.list('locks') : []) {
      if (selection.unanswered(wishes).length === 0) break;
      const cached = cache.readAt<'locks'>(record) ?? { revisions: [], requested: [] };
      selection.takeEarlierLock(cached);
      logs.locks.push({ ...cached, path: record });
    }
    return selection.add(wishes);
  };
  const wishes = await wishesIn(await new Subworkflows(sheds, findings).completeAll(sources), sheds);
  const granted = (await add(wishes)).filter((wish) => !isFromLock(wish));
  await addWorkflowTools(selection, granted, { sheds, findings }, add);
  if (earlier && keep) {
    const asked = new Set(wishes.map(requestKey));
    await selection.add((await wishesOf(earlier, sheds)).filter((wish) => !asked.has(requestKey(wish))));
  }
  await review(selection, sheds, findings);
  if (keep) await keepTheRest(selection, ledger, sheds, findings);
  return selection;
}

/** Gives each installed revision that no request leads to any more a pin of its own. */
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

export async function earlierLock(path: string, sources: readonly WantedFile[]): Promise<ToolboxLock | undefined> {
  if (!existsSync(path)) return undefined;
  const source = sources.find((each) => resolve(each.path ?? '') === path);
  // A damaged lock of ours is reported as that, and any other file as being in the way.
  const { toolboxLock } = source ?? (readFileSync(path).includes('"sheds"') ? await readWantedFile(path) : {});
  if (!toolboxLock) throw inTheWay(path);
  return toolboxLock;
}
