/** The answer says what a publish did or would do. A dry run's preview lets the real request ask for just that. */
import type { EntityManager } from 'typeorm';
import { refuseWarnings } from '../../formats/errors/fail-on.js';
import { describeFinding, ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { formatName } from '../../formats/names.js';
import { viewRevision } from '../revisions/revision-views.js';
import type { Outcome, Terms } from './publish-sequence.js';
import type { Published } from './publish.schemas.js';
import { warnOfSharedToolIds } from './shared-tool-ids.js';

export async function answer(tx: EntityManager, result: Outcome, dryRun = false): Promise<Published> {
  const { revision, outcome } = result;
  const view = await viewRevision(tx, revision);
  const shared = outcome === 'unchanged' ? [] : await warnOfSharedToolIds(tx, revision.installable, view.tools);
  const warnings = [...revision.warnings, ...result.warnings, ...shared];
  const published = { ...view, warnings, outcome, dryRun };
  return dryRun ? { ...published, preview: previewOf(factsOf(result, published)) } : published;
}

/** Returns all that a person decides by. That includes an earlier upload's archive and message, but no new message. */
export function factsOf({ revision, earlierMessage }: Outcome, published: Published): unknown {
  return [
    [formatName(published), published.outcome, published.public, published.held, revision.filesDigest],
    [...published.members, ...published.dependencies].map((pin) => [formatName(pin), pin.sha256]),
    published.warnings.map(describeFinding).sort(),
    earlierMessage !== undefined && [revision.sha256, published.message === earlierMessage && earlierMessage],
  ];
}

export function previewOf(facts: unknown): string {
  return sha256Of(JSON.stringify(facts));
}

export function requirePreviewed(facts: unknown, preview: string | undefined): void {
  if (preview === undefined || preview === previewOf(facts)) return;
  throw new ShedError('preview-changed', 'Nothing was done, because the result would now differ from the dry run.');
}

/** A repeat is never refused: its warnings are old, and whoever has lost a reply must be able to ask again. */
export function vetting(
  tx: EntityManager,
  { failOn = [], preview }: { failOn?: readonly string[]; preview?: string },
): Terms['vet'] {
  return async (result) => {
    if (result.isRepeat || (failOn.length === 0 && preview === undefined)) return;
    const published = await answer(tx, result);
    // A message that was typed after the dry run may replace the earlier one that it showed.
    const withEarlier = factsOf(result, { ...published, message: result.earlierMessage ?? '' });
    if (preview !== previewOf(withEarlier)) requirePreviewed(factsOf(result, published), preview);
    if (result.outcome !== 'unchanged') refuseWarnings(published.warnings, failOn);
  };
}
