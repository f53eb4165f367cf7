/** These functions tell what the earlier packages of a run mean for one that names them. */
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { Candidate } from '../../formats/shed-yml/candidates.js';
import { labelOf, type Outcome } from './candidate.js';

/** The outcomes of this run's packages that a candidate names are keyed by `owner/name`. */
export type Earlier = ReadonlyMap<string, Outcome>;

/** Throws if this run refused an unpinned member or dependency, whose older revision would be pinned unnoticed. */
export function requireNoneRefused(candidate: Candidate, earlier: Earlier): void {
  const faults = candidate.references.flatMap(({ owner, name, path, line, legacy, revision }): Fault[] => {
    const label = formatName({ owner, name });
    // A legacy reference, or one to the candidate itself, need not resolve.
    if (legacy || revision !== null || label === labelOf(candidate)) return [];
    const isRefused = earlier.get(label)?.status === 'refused';
    return isRefused ? [{ code: 'missing-dependency', path, line, message: `${label} was refused.` }] : [];
  });
  if (faults.length > 0) throw ShedError.of(faults);
}

/** Returns pins to what this run has just uploaded in private, because a private revision is never the latest. */
export function privatePins(candidate: Candidate, earlier: Earlier): RevisionName[] {
  return candidate.references.flatMap(({ owner, name, revision }) => {
    const outcome = revision === null ? earlier.get(formatName({ owner, name })) : undefined;
    return outcome?.public === false && outcome.version !== null ? { owner, name, version: outcome.version } : [];
  });
}
