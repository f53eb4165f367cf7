/** A run collects what went wrong, so that one bad repository hides no other. */
import { ERRORS } from '../../formats/errors/catalogue.js';
import { describeFinding, type Finding } from '../../formats/errors/shed-error.js';
import { type Failure, RemoteError } from '../failures.js';

/** These codes say that something is not to be had, at least from a mirror for now, rather than that its download failed. */
const ABSENCES = ['not-found', 'ambiguous-tool', 'quarantined', 'forbidden', 'upstream-failed', 'mirror-limit'];

export class Findings {
  private readonly told = new Map<string, Finding<string>>();
  private readonly failures = new Map<string, Failure & { subject: string; isMissing: boolean }>();
  private readonly left = new Set<string>();

  constructor(private readonly allowMissing = false) {}

  get warnings(): Finding<string>[] {
    return [...this.told.values()];
  }

  /** Returns the failures as findings. If the run has gone on, they are what `--allow-missing` left out. */
  get missing(): Finding<string>[] {
    return [...this.failures.values()].map(({ subject, code, detail }) => ({ code, path: subject, message: detail }));
  }

  /** Returns the ids of the tools that name no shed. */
  get builtIn(): string[] {
    return [...this.left].sort();
  }

  leaveToGalaxy(toolIds: readonly string[]): void {
    for (const id of toolIds) this.left.add(id);
  }

  warn(warnings: readonly Finding<string>[], subject?: string): void {
    for (const warning of warnings) {
      const message = subject === undefined ? warning.message : `${subject}: ${describeFinding(warning)}`;
      const finding = subject === undefined ? warning : { code: warning.code, message };
      this.told.set(JSON.stringify(finding), finding);
    }
  }

  fail(subject: string, failure: Failure, { isMissing = ABSENCES.includes(failure.code) } = {}): void {
    const details = failure.errors.length > 1 ? failure.errors.map(describeFinding) : [failure.detail];
    for (const detail of details) this.failures.set(`${subject} ${detail}`, { ...failure, detail, subject, isMissing });
  }

  /**
   * Throws one error that lists every failure. `outcome` says what the command did not do, and `canGoOn` whether it
   * takes --allow-missing.
   */
  requireNoFailure(outcome: string, { canGoOn = true } = {}): void {
    const all = [...this.failures.values()];
    const [first] = all;
    if (!first || (this.allowMissing && all.every(({ isMissing }) => isMissing))) return;
    const isUniform = all.every(({ code }) => code === first.code);
    const { code, advice } = isUniform ? first : { code: 'sync-failed', ...ERRORS['sync-failed'] };
    const hint =
      canGoOn && all.every(({ isMissing }) => isMissing) ? ' --allow-missing goes on without what is named.' : '';
    const detail =
      all.length === 1 ? `${first.subject}: ${first.detail} ${outcome}` : `${all.length} failures. ${outcome}`;
    const errors = this.missing.sort((left, right) =>
      describeFinding(left).localeCompare(describeFinding(right), 'en'),
    );
    throw new RemoteError({ code, detail, advice: advice + hint, errors }, { listsAll: true });
  }
}
