/** A plan is the shed's answer about what to install, checked for consistency. */
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { PinnedRevision } from '../../formats/suite-manifest.js';
import type { InstallPlan, PlannedRevision } from '../../registry/revisions/revisions.schemas.js';
import { type Client, revisionRoute } from '../client.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import { type Answered, isAnswerTo } from '../log/answers.js';
import { firstDifference } from '../stored-archive.js';
import { type Lock, lockOf, makeLock } from './lock-file.js';

export class Plan {
  constructor(
    /** The revisions are keyed by `owner/name@version`, and each comes after those that it pins. */
    readonly revisions: ReadonlyMap<string, PlannedRevision>,
    readonly lock: Lock,
    readonly answers: readonly Answered[],
  ) {}

  membersOf(suite: PlannedRevision): PlannedRevision[] {
    return suite.members.flatMap((member) => this.revisions.get(formatName(member)) ?? []);
  }
}

export async function planFor(client: Client, wanted: readonly RevisionName[]): Promise<Plan> {
  const plans = await inParallel(wanted, PARALLEL_REQUESTS, (name) =>
    client.get<InstallPlan>(`${revisionRoute(name)}/install-plan`),
  );
  const revisions = new Map(
    plans.flatMap((plan) => plan.revisions).map((revision) => [formatName(revision), revision]),
  );
  const roots = plans.map((plan) => plan.root);

  const needed = new Set(roots.map(formatName));
  for (const name of needed) {
    const revision = revisions.get(name);
    if (!revision) throw inconsistent(`lacks ${name}`);
    for (const pin of [...revision.members, ...revision.dependencies]) needed.add(formatName(pin));
  }
  const stray = [...revisions.keys()].find((name) => !needed.has(name));
  if (stray !== undefined) throw inconsistent(`has ${stray}, which nothing pins`);

  const answers = wanted.map((wish, place) => {
    return { wish, revision: revisions.get(formatName(roots[place] as RevisionName)) as PlannedRevision };
  });
  const odd = answers.find(({ wish, revision }) => !isAnswerTo(wish, revision));
  if (odd) throw inconsistent(`is for ${formatName(odd.revision)}, not ${formatName(odd.wish)}`);
  return new Plan(revisions, lockOf(roots, [...revisions.values()]), answers);
}

/** Plans exactly what the lock names. The shed only supplies the bytes and their signatures. */
export async function planFromLock(client: Client, lock: Lock): Promise<Plan> {
  const { revisions, answers } = await planFor(client, lock.requested);
  requireAgreement(lock.revisions, [...revisions.values()]);
  return new Plan(revisions, makeLock(lock.requested, lock.revisions), answers);
}

export function requireAgreement(locked: readonly PinnedRevision[], served: readonly PinnedRevision[]): void {
  const odd = firstDifference(locked, served);
  if (!odd) return;
  const label = formatName(odd);
  const [mine, theirs] = [locked, served].map(
    (list) => list.find((pin) => formatName(pin) === label)?.sha256 ?? 'nothing',
  );
  throw new ShedError('lock-mismatch', `For ${label} the lock file has ${mine ?? ''}, and the shed ${theirs ?? ''}.`);
}

export function withdrawalWarnings({
  yankReason,
  replacement,
  deprecationReason,
}: Pick<PlannedRevision, 'yankReason' | 'replacement' | 'deprecationReason'>): Warning[] {
  const warnings: Warning[] = [];
  const instead = replacement ? ` (replaced by ${formatName(replacement)})` : '';
  if (yankReason !== null) warnings.push({ code: 'yanked', message: `It is yanked: ${yankReason}${instead}` });
  else if (replacement) warnings.push({ code: 'replaced', message: `It is replaced by ${formatName(replacement)}.` });
  if (deprecationReason !== null)
    warnings.push({ code: 'deprecated', message: `It is deprecated: ${deprecationReason}` });
  return warnings;
}

function inconsistent(what: string): ShedError {
  return new ShedError('checksum-mismatch', `The shed's plan ${what}.`);
}
