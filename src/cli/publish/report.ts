/** A run of `shed publish` reports each package as it is settled, and sums them up at the end. */
import { withoutFatal } from '../../formats/errors/fail-on.js';
import type { Finding } from '../../formats/errors/shed-error.js';
import { SHED_YML } from '../../formats/shed-yml/config.js';
import { isGitHubJob } from '../ci/identity.js';
import { report } from '../failures.js';
import type { Output } from '../output.js';
import { describeWorkflowAddresses } from '../workflow-addresses.js';
import { annotate, type Leveled } from './annotations.js';
import { labelOf, type Outcome } from './candidate.js';

export function showOutcome(output: Output, outcome: Outcome, dryRun: boolean): void {
  const { status, version, directory, code, detail = '', advice = '', errors = [] } = outcome;
  const label = labelOf(outcome);
  const remarks = [outcome.public === false && 'private', outcome.signed && 'signed', dryRun && 'dry run'].filter(
    Boolean,
  );
  if (status === 'refused' && label !== directory) remarks.push(directory);
  output.say(
    `${status.padEnd(9)}  ${label}${version === null ? '' : `@${version}`}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`,
  );
  if (status === 'published') output.say(describeWorkflowAddresses(outcome.workflows).map((line) => `  ${line}`));
  output.warn(warningsToShow(outcome), label);
  if (code !== undefined) report(output, { code, detail, advice, errors }, label);
}

export async function showTotals(output: Output, outcomes: readonly Outcome[], dryRun: boolean): Promise<void> {
  const totals = (['published', 'unchanged', 'refused'] as const).map((status) => {
    return `${outcomes.filter((outcome) => outcome.status === status).length} ${status}`;
  });
  output.result(outcomes, outcomes.length > 1 ? totals.join(', ') + (dryRun ? ' (dry run)' : '') : []);
  if (!isGitHubJob()) return;
  await annotate(
    output,
    outcomes.map((outcome) => ({ ...outcome, findings: findingsOf(outcome) })),
  );
}

/** An unchanged revision's warnings were shown when it was new, so most are not repeated on every run. */
function warningsToShow({ status, warnings, errors = [] }: Outcome): Finding<string>[] {
  const fresh = warnings.filter(
    ({ code, path }) => status !== 'unchanged' || ['yanked', 'odd-dockstore-yml'].includes(code) || path === SHED_YML,
  );
  return withoutFatal(fresh, errors);
}

function findingsOf(outcome: Outcome): Leveled[] {
  const { code, detail = '', advice = '', errors = [] } = outcome;
  const faults = errors.length > 0 || code === undefined ? errors : [{ code, message: detail }];
  return [
    ...faults.map((fault): Leveled => ({ ...fault, message: `${fault.message} ${advice}`, level: 'error' })),
    ...warningsToShow(outcome).map((warning): Leveled => ({ ...warning, level: 'warning' })),
  ];
}
