/** These checks tell what a candidate's members and dependencies mean for a run, and whether they can be pinned. */
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import type { RepositoryReference } from '../../formats/galaxy/contents.js';
import { formatName, LATEST, type RevisionName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import type { Candidate } from '../../formats/shed-yml/candidates.js';
import type { RevisionView } from '../../registry/revisions/revisions.schemas.js';
import { type Client, revisionRoute } from '../client.js';
import { failureOf, hasCode } from '../failures.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import { labelOf, type Outcome } from './candidate.js';

/** The outcomes of this run's packages that a candidate names are keyed by `owner/name`. */
export type Earlier = ReadonlyMap<string, Outcome>;

/** Throws if this run refused an unpinned member or dependency, whose older revision would be pinned unnoticed. */
export function requireNoneRefused(candidate: Candidate, earlier: Earlier): void {
  const faults = required(candidate)
    .filter((reference) => floats(reference) && earlier.get(formatName(reference))?.status === 'refused')
    .map((reference) => faultAt(reference, 'missing-dependency', `${formatName(reference)} was refused.`));
  if (faults.length > 0) throw ShedError.of(faults);
}

/** Returns pins to what this run has just uploaded in private, because a private revision is never the latest. */
export function privatePins(candidate: Candidate, earlier: Earlier): RevisionName[] {
  return candidate.references.filter(floats).flatMap(({ owner, name }) => {
    const outcome = earlier.get(formatName({ owner, name }));
    return outcome?.public === false && outcome.version !== null ? { owner, name, version: outcome.version } : [];
  });
}

/** Throws unless the references can be pinned. The shed checks this too, but only once the installable exists. */
export async function requireResolvable(
  client: Client,
  candidate: Candidate,
  context: { earlier: Earlier; publicUrl: string; isPublic: boolean },
): Promise<void> {
  const references = required(candidate);
  if (candidate.type === 'suite' && references.length === 0) {
    throw new ShedError('invalid-content', 'A suite needs a repository_dependencies.xml that names its members.');
  }
  const faults: Fault[] = [];
  for (const reference of references) {
    const name = formatName(reference);
    if (reference.toolshed !== null && !sameShed(reference.toolshed, context.publicUrl)) {
      faults.push(faultAt(reference, 'foreign-dependency', `${name} is on another shed, ${reference.toolshed}.`));
    } else if (!floats(reference) || (context.earlier.get(name)?.status ?? 'refused') === 'refused') {
      const fault = await pinFault(client, { ...reference, version: reference.revision ?? LATEST }, context.isPublic);
      if (fault) faults.push(faultAt(reference, fault.code, fault.message));
    }
  }
  if (faults.length > 0) throw ShedError.of(faults);
}

/** Returns why a revision cannot be pinned, or undefined if it can. */
export async function pinFault(client: Client, name: RevisionName, forPublic: boolean): Promise<Fault | undefined> {
  try {
    const revision = await client.get<RevisionView>(revisionRoute(name));
    if (revision.quarantined) return { code: 'quarantined', message: `${formatName(revision)} is quarantined.` };
    return forPublic && !revision.public
      ? { code: 'private-pin', message: `${formatName(revision)} is private.` }
      : undefined;
  } catch (error) {
    if (!hasCode(error, 'not-found', 'usage')) throw error;
    return { code: 'missing-dependency', message: failureOf(error).detail };
  }
}

/** Refuses two revisions of one installable as members. The shed does too, but only once the suite exists. */
export async function requireNoConflict(client: Client, members: readonly RevisionName[]): Promise<void> {
  const versions = new Map<string, string>();
  for (let level = members; level.length > 0;) {
    const found = await inParallel(level, PARALLEL_REQUESTS, (name) => client.get<RevisionView>(revisionRoute(name)));
    level = found.flatMap(({ owner, name, version, members: nested }) => {
      const [label, other] = [formatName({ owner, name }), versions.get(formatName({ owner, name }))];
      if ((other ?? version) !== version) {
        throw new ShedError('conflicting-members', `${label} would be a member as ${other ?? ''} and as ${version}.`);
      }
      versions.set(label, version);
      return other === undefined ? nested : [];
    });
  }
}

/** Returns the references that must resolve. A legacy reference, or one to the candidate itself, need not. */
function required(candidate: Candidate): RepositoryReference[] {
  return candidate.references.filter((reference) => !reference.legacy && formatName(reference) !== labelOf(candidate));
}

function floats({ revision }: RepositoryReference): boolean {
  return revision === null;
}

function faultAt({ path, line }: RepositoryReference, code: Fault['code'], message: string): Fault {
  return { code, path, line, message };
}
