import type { LockCheck } from '../../discovery/locks/locks.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { formatName, LATEST } from '../../formats/names.js';
import { joinChecks } from '../pins/check-pins.js';
import type { Session } from '../session.js';
import { remembered } from '../sync/grouping.js';
import { type FetchOptions, withSheds } from '../sync/sheds.js';
import { readSource } from './sources.js';

/** Checks a lock of `shed sync` at the sheds that it names, and every other source at the command's own shed. */
export function checkSources(session: Session, sources: readonly string[], options: FetchOptions): Promise<LockCheck> {
  const files = sources.map(readSource);
  return withSheds(session, { ...options, isQuestion: true }, async (sheds) => {
    const byHost = new Map<string, Wanted[]>();
    for (const { lock, toolboxLock, wanted } of files) {
      for (const wish of (lock?.revisions ?? wanted) as Wanted[]) {
        const key = formatName({ owner: wish.owner ?? '', name: wish.name ?? '' });
        if (!/^[^/@]+\/[^/@]+$/.test(key)) throw new ShedError('invalid-tool-list', `"${key}" is not an OWNER/NAME.`);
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
          return { ...wish, version: versions[index] ?? [wish.toolId, wish.toolVersion ?? []].flat().join('/') };
        }),
      ];
      checks.push(
        await supplier.check(exact.map(({ owner = '', name = '', version = LATEST }) => `${owner}/${name}@${version}`)),
      );
    }
    return joinChecks(checks);
  });
}
