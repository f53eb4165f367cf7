/** One run of `shed publish` takes many packages, and publishes or refuses each on its own. */
import pLimit from 'p-limit';
import { ShedError } from '../../formats/errors/shed-error.js';
import { JOB_TOKEN_PREFIX } from '../../formats/names.js';
import { type Candidate, inDependencyOrder, namedBy } from '../../formats/shed-yml/candidates.js';
import { failureOf, withMembersAt } from '../failures.js';
import { labelOf, type Outcome, refusal } from './candidate.js';
import { selectChanged } from './changed.js';
import { discover, type Found } from './discover.js';
import type { Changes } from './git-changes.js';
import { type Run, upload } from './upload.js';

const PARALLEL_UPLOADS = 4;
/** Where nobody can be taken for its owner, a package that names none gets this one, which is no valid name. */
const NOBODY = '';

/** Tells `onOutcome` of each package as it is settled, and returns all in publishing order, refused sources first. */
export async function publishAll(
  run: Run,
  sources: readonly string[],
  { changes, ...names }: { owner?: string; name?: string; changes?: Changes },
  onOutcome: (outcome: Outcome) => void,
): Promise<Outcome[]> {
  const { output, shed } = run;
  const options = { ...names, defaultOwner: defaultOwnerOf(run), limits: shed.limits };
  const selected = changes
    ? [...(await selectChanged(sources, changes, options))]
    : sources.map((source) => [source, () => true] as const);
  const found: Found[] = [];
  for (const [index, [source, isWanted]] of selected.entries()) {
    output.progress(`Reading [${index + 1}/${selected.length}] ${source}`);
    found.push(...(await discover(source, options, isWanted)).map((item) => requireOwner(run, item)));
  }
  const checked = refuseDuplicates(found);
  const refused = checked.filter((item) => 'status' in item);
  const candidates = inDependencyOrder(checked.filter(isCandidate));
  refused.forEach(onOutcome);
  if (!run.options.dryRun) await run.checks.askAboutOwners(candidates);

  // gpg may ask for a passphrase, and can ask only once at a time.
  const limit = pLimit(run.options.sign ? 1 : PARALLEL_UPLOADS);
  const outcomes = new Map(refused.map((outcome) => [labelOf(outcome), Promise.resolve(outcome)]));
  let started = 0;
  async function publishAfter(candidate: Candidate, named: Promise<Outcome>[]): Promise<Outcome> {
    const earlier = new Map((await Promise.all(named)).map((outcome) => [labelOf(outcome), outcome]));
    const outcome = await limit(() => {
      output.progress(`Publishing [${++started}/${candidates.length}] ${labelOf(candidate)}`);
      return upload(run, candidate, earlier);
    }).catch((error: unknown) => {
      const failure = candidate.membersAt ? withMembersAt(candidate.membersAt, failureOf(error)) : failureOf(error);
      return refusal(candidate, failure, candidate.warnings);
    });
    onOutcome(outcome);
    return outcome;
  }

  const publishing = candidates.map((candidate) => {
    const named = namedBy(candidate).flatMap((label) => outcomes.get(label) ?? []);
    const outcome = publishAfter(candidate, named);
    outcomes.set(labelOf(candidate), outcome);
    return outcome;
  });
  return [...refused, ...(await Promise.all(publishing))];
}

function isCandidate(found: Found): found is Candidate {
  return !('status' in found);
}

/** Anyone can trust a CI job, so of several owners who do, none is taken for the one that was meant. */
function defaultOwnerOf({ client, me }: Run): string {
  if (!me) return NOBODY;
  return me.token?.group ?? (client.token?.startsWith(JOB_TOKEN_PREFIX) ? NOBODY : me.name);
}

function requireOwner({ me }: Run, item: Found): Found {
  if (item.owner !== NOBODY) return item;
  const cause = me ? 'several owners trust this job' : 'without a credential there is nobody to take for it';
  const detail = `The package names no owner, and ${cause}.`;
  return refusal({ ...item, owner: null }, failureOf(new ShedError('no-owner', detail)), item.warnings);
}

/** Refuses all packages that share a name, because nothing says which is meant and publishing is final. */
function refuseDuplicates(found: readonly Found[]): Found[] {
  const claims = new Map<string, string[]>();
  for (const item of found) claims.set(labelOf(item), [...(claims.get(labelOf(item)) ?? []), item.directory]);
  return found.map((item) => {
    const directories = claims.get(labelOf(item)) ?? [];
    if (!isCandidate(item) || directories.length < 2) return item;
    const detail = `${directories.length} packages are named ${labelOf(item)}, in ${[...new Set(directories)].join(' and ')}.`;
    return refusal(item, failureOf(new ShedError('duplicate-name', detail)), item.warnings);
  });
}
