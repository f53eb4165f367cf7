/** A publisher may name warnings that are to refuse a publish. */
import { type WarningCode, WARNINGS } from './catalogue.js';
import { describeFinding, type Fault, type Finding, ShedError } from './shed-error.js';

const ANY_WARNING = 'any';

/** These also come with a faultless publish, such as of a changed README, so they fail one only if they are named. */
const NOTICES: readonly string[] = [
  'rebuild',
  'awaits-review',
  'trusted-only',
  'yaml-tool',
  'signature-not-stored',
] satisfies WarningCode[];

export function failOnProblem(code: string): string | undefined {
  if (code === ANY_WARNING || Object.hasOwn(WARNINGS, code)) return undefined;
  return `must be "${ANY_WARNING}" or the code of a warning in docs/errors.md, not "${code}"`;
}

/** Throws if a warning has one of those codes. Each fault has the place of its warning, and ends with its code. */
export function refuseWarnings(warnings: readonly Finding<string>[], failOn: readonly string[] = []): void {
  const fatal = warnings.filter(
    ({ code }) => failOn.includes(code) || (failOn.includes(ANY_WARNING) && !NOTICES.includes(code)),
  );
  if (fatal.length > 0) throw ShedError.of(fatal.map(asFault));
}

/** Leaves out the warnings that a refusal's faults repeat. */
export function withoutFatal<Each extends Finding<string>>(
  warnings: readonly Each[],
  faults: readonly Finding<string>[],
): Each[] {
  const told = new Set(faults.map(describeFinding));
  return warnings.filter((warning) => !told.has(describeFinding(asFault(warning))));
}

function asFault(warning: Finding<string>): Fault {
  return { ...warning, code: 'fatal-warning', message: `${warning.message} [${warning.code}]` };
}
