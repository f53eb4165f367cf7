/** A list of members is checked as the upload that the shed would write for it. */
import { indexLooseFiles } from '../../formats/archive/loose-files.js';
import { refuseWarnings } from '../../formats/errors/fail-on.js';
import { suiteFile } from '../../formats/galaxy/suite-file.js';
import { DEFAULT_LIMITS } from '../../formats/limits.js';
import type { InstallableName, RevisionName } from '../../formats/names.js';
import { examine } from '../../formats/shed-yml/candidates.js';
import type { Verdict } from '../../ingest/checks/checks.schemas.js';
import type { Session } from '../session.js';
import { type CheckOptions, Checks } from './checks.js';
import type { UploadOptions } from './upload.js';

/** Throws what the publish would be refused with. Only a real run may get no verdict. */
export async function checkSuite(
  session: Session,
  suite: InstallableName,
  members: readonly RevisionName[],
  options: UploadOptions & CheckOptions & { synopsis?: string },
): Promise<Verdict | undefined> {
  const { synopsis, dryRun, failOn } = options;
  const candidate = await examine(
    { ...suite, directory: '', type: 'suite', metadata: { synopsis }, warnings: [] },
    await indexLooseFiles([suiteFile(suite, members)]),
    DEFAULT_LIMITS,
    () => Promise.reject(new Error('The shed packs a list of members itself.')),
  );
  const checks = new Checks(session, options);
  if (!dryRun) await checks.askAboutOwners([candidate]);
  const verdict = await (dryRun ? checks.foresee(candidate, members) : checks.beforePublishing(candidate, members));
  if (verdict && verdict.outcome !== 'unchanged') refuseWarnings(verdict.warnings, failOn);
  return verdict;
}
