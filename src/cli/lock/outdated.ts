import type { LockCheck } from '../../discovery/locks/locks.schemas.js';
import { MAX_WISH_TEXT, type Wanted } from '../../formats/galaxy/wanted.js';
import { LATEST } from '../../formats/names.js';
import { joinChecks } from '../pins/check-pins.js';
import type { Session } from '../session.js';
import { Findings } from '../sync/findings.js';
import { remembered } from '../sync/grouping.js';
import { type FetchOptions, withSheds } from '../sync/sheds.js';
import { Subworkflows } from '../sync/subworkflows.js';
import { requireNames } from '../sync/wishes.js';
import { readSources } from './sources.js';

/** Checks a lock of `shed sync` at the sheds that it names, and every other source at the command's own shed. */
export async function checkSources(
  session: Session,
  sources: readonly string[],
  options: FetchOptions,
): Promise<LockCheck> {
  const given = await readSources(sources, []);
  return withSheds(session, { ...options, isQuestion: true }, async (sheds) => {
    const findings = new Findings();
    const files = await new Subworkflows(sheds, findings, true).completeAll(given);
    findings.requireNoFailure('Nothing was checked.', { canGoOn: false });
    session.output.warn(findings.warnings);
    const byHost = new Map<string, Wanted[]>();
    for (const { lock, toolboxLock, wanted } of files) {
      for (const wish of (lock?.revisions ?? wanted) as Wanted[]) {
        if (/[/@]/.test(`${wish.owner ?? ''}${wish.name ?? ''}`)) requireNames(wish);
        remembered(byHost, await sheds.hostFor(toolboxLock && wish.shed), () => []).push(wish);
      }
    }
    const checks: LockCheck[] = [];
    for (const [host, wanted] of byHost) {
      const supplier = await sheds.supplierOf(host);
      // A workflow's step may name a tool version and no revision.
      const isLoose = ({ toolId, version }: Wanted): boolean => toolId !== undefined && version === undefined;
      const loose = wanted.filter(isLoose);
      const versions = await supplier.versionsFor(loose);
      const exact = [
        ...wanted.filter((wish) => !isLoose(wish)),
        ...loose.map((wish, index) => {
          return {
            ...wish,
            version: versions[index] ?? [wish.toolId, wish.toolVersion ?? []].flat().join('/').slice(0, MAX_WISH_TEXT),
          };
        }),
      ];
      checks.push(
        await supplier.check(exact.map(({ owner = '', name = '', version = LATEST }) => `${owner}/${name}@${version}`)),
      );
    }
    return joinChecks(checks);
  });
}
