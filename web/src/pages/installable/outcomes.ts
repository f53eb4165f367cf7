/** The words for what a publish or an approval would do, and for what it did. */
import type { components } from '../../api/generated';
import type { Published } from '../../api/types';
import { counted, fullName } from '../../format';

export type Approved = components['schemas']['Approved'];
export type Outcome = Published | Approved;

/** A request is either a dry run, or the real one with that dry run's preview. */
export interface Step {
  dryRun: boolean;
  preview?: string;
}

export function isApproval(outcome: Outcome): outcome is Approved {
  return 'released' in outcome;
}

export function whatWillHappen(outcome: Outcome): string {
  const name = fullName(outcome);
  if (isApproval(outcome)) {
    if (outcome.outcome === 'unchanged') return `${name} is approved already.`;
    return `${name} will be public for good, with ${releasedBy(outcome)}.`;
  }
  const { version } = outcome;
  if (outcome.held) return `Version ${version} will be held until a site admin approves ${name}.`;
  if (outcome.outcome === 'unchanged') return `There will be no new revision: ${sameAs(outcome)}.`;
  return `Version ${version} will be ${outcome.public ? 'public for good' : 'stored privately'}.`;
}

/** Says what comes with an upload that was stored before. Only a release replaces its message by one that is `typed`. */
export function earlierUpload({ outcome, held, message }: Published, typed = ''): string | undefined {
  const isReleased = outcome === 'released';
  if (!isReleased && !(held && outcome === 'unchanged')) return undefined;
  const text = (isReleased && typed.trim()) || message;
  const what = `The earlier private upload ${isReleased ? 'goes public' : 'is held'}, with its own archive`;
  return `${what} and ${text ? `the commit message “${text}”` : 'no commit message'}.`;
}

export function whatHappened(outcome: Outcome): string {
  const name = fullName(outcome);
  if (isApproval(outcome)) {
    if (outcome.outcome === 'unchanged') return `${name} was approved already.`;
    const left = outcome.keptPrivate.length > 0 ? ` Left private: ${listed(outcome.keptPrivate)}.` : '';
    return `Approved ${name}, with ${releasedBy(outcome)}.${left}`;
  }
  const { version } = outcome;
  if (outcome.held) return `${version} is held until a site admin approves ${name}.`;
  if (outcome.outcome === 'unchanged') return `There is no new revision: ${sameAs(outcome)}.`;
  return outcome.public ? `Published ${version}.` : `Stored ${version} privately.`;
}

function sameAs(revision: Published): string {
  return `this is already ${revision.version}, which is ${revision.public ? 'public' : 'private'}`;
}

function releasedBy({ released }: Approved): string {
  return listed(released.map(({ version }) => version));
}

function listed(versions: string[]): string {
  return versions.length > 3 ? counted(versions.length, 'revision') : versions.join(', ') || 'no revision';
}
