/** These steps take a selection to its files: they review its revisions, fetch them, and check their signatures. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { idOf, labelOf } from '../../formats/toolbox/toolbox.js';
import type { ReadTree, Tree } from '../cache/records.js';
import { cachedTree } from '../cache/trees.js';
import { orFailure } from '../failures.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import type { Revision } from '../pins/toolbox-lock.js';
import type { Findings } from './findings.js';
import { byHost } from './grouping.js';
import type { Selection } from './selection.js';
import type { Sheds } from './sheds.js';

/** Drops what has been quarantined since a lock chose it. */
export async function review(selection: Selection, sheds: Sheds, findings: Findings): Promise<void> {
  if (sheds.surroundings.options.offline) return;
  const refused = new Set<Revision>();
  for (const [host, revisions] of byHost(selection.revisions())) {
    if (await sheds.isIdleToolShed(host)) continue;
    const verdicts = await orFailure(sheds.supplierOf(host).then((supplier) => supplier.review(revisions)));
    if ('failure' in verdicts) {
      const advice = `${verdicts.failure.advice} --offline does without it, if the cache has everything.`;
      findings.fail(host, { ...verdicts.failure, advice }, { isMissing: false });
      for (const revision of revisions) refused.add(revision);
      continue;
    }
    for (const [revision, verdict] of verdicts) {
      if ('warnings' in verdict) findings.warn(verdict.warnings, labelOf(revision));
      else {
        findings.fail(labelOf(revision), verdict.failure);
        refused.add(revision);
      }
    }
  }
  selection.drop(refused);
}

/**
 * Gives each revision its tree and its content hash, and drops those that cannot be had. `installed` has the trees that
 * need no fetching, by id.
 */
export async function gather(
  selection: Selection,
  installed: (id: string) => Tree | undefined,
  sheds: Sheds,
  findings: Findings,
  isNeeded: (revision: Revision) => boolean = () => true,
): Promise<Map<string, Tree>> {
  const { cache, output, options } = sheds.surroundings;
  const [trees, failed] = [new Map<string, Tree>(), new Set<Revision>()];
  const accept = (revision: Revision, tree: Tree | ReadTree): void => {
    requireContent(revision, tree);
    const { contentHash, files, provisions } = tree;
    const earlier = installed(idOf(revision));
    if (earlier) requireContent(revision, earlier, 'the destination');
    else if ('warnings' in tree) findings.warn(tree.warnings, labelOf(revision));
    trees.set(idOf(revision), earlier ?? { contentHash, files, provisions });
  };
  const lacking = selection
    .revisions()
    .filter(isNeeded)
    .filter((revision) => {
      const tree = installed(idOf(revision)) ?? cachedTree(cache, revision.contentHash);
      // A signature is checked in every run that asks for one.
      if (!tree || options.policy?.required || (revision.contentHash ?? tree.contentHash) !== tree.contentHash)
        return true;
      accept(revision, tree);
      return false;
    });

  let done = 0;
  const fetchAll = async (host: string, revisions: Revision[]): Promise<object> => {
    const supplier = await sheds.supplierOf(host);
    await supplier.prepare(revisions);
    await inParallel(revisions, PARALLEL_REQUESTS, async (revision) => {
      output.progress(`Fetching [${++done}/${lacking.length}] ${labelOf(revision)}`);
      const outcome = await orFailure(supplier.fetch(revision, false).then((tree) => accept(revision, tree)));
      if (!outcome) return;
      findings.fail(labelOf(revision), outcome.failure);
      failed.add(revision);
    });
    selection.drop(failed);
    supplier.requireTrust(selection.revisions().filter((revision) => revision.host === host));
    return {};
  };
  for (const [host, revisions] of byHost(lacking)) {
    const outcome = await orFailure(fetchAll(host, revisions));
    if ('failure' in outcome) findings.fail(host, outcome.failure, { isMissing: false });
  }
  return trees;
}

/** Sets the revision's content hash if it has none, and throws if it has another than the tree's. */
export function requireContent(revision: Revision, { contentHash }: Tree, holder = 'the shed'): void {
  if ((revision.contentHash ??= contentHash) === contentHash) return;
  throw new ShedError(
    'lock-mismatch',
    `Its content hash is to be ${revision.contentHash}, and ${holder} has ${contentHash}.`,
  );
}
