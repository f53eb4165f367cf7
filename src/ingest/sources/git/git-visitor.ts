import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { ErrorCode } from '../../../formats/errors/catalogue.js';
import { withoutBlanks } from '../../../formats/fields.js';
import { sha256Of } from '../../../formats/files.js';
import { subdirectoryOf } from '../../../formats/git/release-line.js';
import { type InstallableType, versionProblem } from '../../../formats/names.js';
import { Scratch } from '../../../platform/blobs/scratch.js';
import type { LogEntry } from '../sources.schemas.js';
import type { Visit, Visitor } from '../visit.js';
import { type Packer, withPacker } from './packer.js';
import type { PackResult } from './packer.worker.js';
import { ReleasePublisher, tellMoved } from './release-publisher.js';
import { type Line, type Release, selectReleases, stateOfRemotes } from './select-releases.js';

/** A naming gives the packages a name or a type in place of what their files say. */
export interface Naming {
  name?: string;
  type?: InstallableType;
}

/** The outcome of following some lines is remembered for as long as neither they nor their repositories change. */
interface Followed {
  digest: string;
  unchanged: number;
  remarks: LogEntry[];
}

/** These refusals can end without a push. After any other, only a visit on request tries again. */
const PASSING: readonly string[] = [
  'missing-dependency',
  'private-pin',
  'forbidden',
  'membership-suspended',
  'read-only',
  'trusted-only',
  'fetch-failed',
  'fetch-refused',
  'git-failed',
  'busy',
  'rate-limited',
  'quota-exceeded',
  'rights-changed',
  'account-disabled',
  'damaged-file',
  'preview-changed',
] satisfies ErrorCode[];

@Injectable()
export class GitVisitor implements Visitor {
  constructor(
    private readonly scratch: Scratch,
    private readonly publisher: ReleasePublisher,
  ) {}

  visit(visit: Visit): Promise<void> {
    const { url, name, options } = visit.source;
    const { type, version, deriveVersion, metadata, environment } = options;
    const subdirectory = options.subdirectory && subdirectoryOf(options.subdirectory);
    const line = { url, version, deriveVersion, subdirectory, overrides: withoutBlanks({ metadata, environment }) };
    return withPacker(visit, (packer) => this.follow(visit, packer, { name: name ?? undefined, type }, [line]));
  }

  /** Publishes each release that the lines select, unless that has been done. */
  follow(visit: Visit, packer: Packer, naming: Naming, lines: readonly Line[]): Promise<void> {
    return this.scratch.use(async (folder) => {
      const { run } = visit;
      const digest = sha256Of(JSON.stringify([naming, lines, await stateOfRemotes(visit, lines, folder)]));
      const before = await visit.recall<Followed>(['lines', naming.name]);
      if (before?.digest === digest && !(run.trigger === 'request' && before.remarks.some(isRefusal))) {
        run.unchanged += before.unchanged;
        for (const remark of before.remarks) visit.tell(remark.outcome, remark.subject, remark);
        return;
      }
      const start = { entries: run.log.length, unchanged: run.unchanged };
      const releases = await selectReleases(visit, lines, folder);
      let follows = '';
      for (const release of releases) {
        const place = { follows, isHighest: release === releases.at(-1) };
        await visit.attempt(labelOf(naming, release), async () => {
          const brought = await this.bringIn(visit, packer, naming, release, place);
          follows = sha256Of(JSON.stringify([follows, brought]));
        });
      }
      const entries = run.log.slice(start.entries);
      if (entries.some((entry) => isRefusal(entry) && PASSING.includes(entry.code ?? ''))) return;
      const published = entries.filter(({ outcome }) => outcome === 'published').map(({ subject }) => subject);
      // The warnings that came with a publish are not repeated on later visits.
      const remarks = entries.filter(
        (entry) => isRefusal(entry) || (entry.outcome === 'warning' && !published.includes(entry.subject)),
      );
      const unchanged = run.unchanged - start.unchanged + published.length;
      await visit.remember(['lines', naming.name], { digest, unchanged, remarks } satisfies Followed);
    });
  }

  /** Returns a digest of the versions that stand for the release. `follows` is a digest of those before it. */
  private async bringIn(
    visit: Visit,
    packer: Packer,
    naming: Naming,
    release: Release,
    { follows, isHighest }: { follows: string; isHighest: boolean },
  ): Promise<string | undefined> {
    const { version, origin, overrides } = release;
    const problem = version === undefined ? undefined : versionProblem(version);
    if (problem) {
      visit.tell('warning', labelOf(naming, release), {
        code: 'unusable-version',
        message: `It is skipped: a version ${problem}.`,
      });
      return undefined;
    }
    const key = ['release', naming, origin.url, origin.subdirectory, version];
    const now = { commit: origin.commit, overrides: sha256Of(JSON.stringify(overrides)) };
    const before = await visit.recall<typeof now & { packages: number; follows?: string; brought?: string }>(key);
    const { skipUnchanged } = visit.source.options;
    // A backport, or a tag that gets through late, may change a package that a later tag was skipped for.
    const isInPlace = !skipUnchanged || (before?.follows ?? follows) === follows;
    if (before && version !== undefined && before.commit !== now.commit) {
      tellMoved(visit, labelOf(naming, release), origin, before.commit);
    } else if (before?.commit === now.commit && before.overrides === now.overrides && isInPlace) {
      visit.run.unchanged += before.packages;
    } else {
      return this.scratch.use(async (folder) => {
        const packages = await (release.repository ? pack : download)(visit, packer, naming, release, folder);
        const message = origin.commit ? await release.repository?.messageOf(origin.commit) : undefined;
        // Several tags may share the latest revision, and only the highest of them speaks for the record.
        const terms = { message: message ?? `From ${origin.url}`, setsRecord: !skipUnchanged || isHighest };
        const { isWhole, versions } = await this.publisher.publishAll(visit, release, packages, terms);
        const brought = sha256Of(JSON.stringify([...versions]));
        if (isWhole) await visit.remember(key, { ...now, packages: packages.packed.length, follows, brought });
        return brought;
      });
    }
    return before.brought;
  }
}

async function pack(
  visit: Visit,
  packer: Packer,
  naming: Naming,
  release: Release,
  folder: string,
): Promise<PackResult> {
  const { url, commit, subdirectory } = release.origin;
  const { limits, env } = visit.settings;
  // A package without a name is called after its folder, so the folder is called after the repository.
  const name = /([^/]*?)(\.git)?$/i
    .exec(url)?.[1]
    ?.replace(/[^\w-]/g, '_')
    .slice(0, 100);
  const root = join(folder, 'tree', name || 'repository');
  const leftOut = (await release.repository?.checkOut(commit as string, root, subdirectory)) ?? [];
  const task = {
    ...naming,
    root,
    subdirectory,
    limits,
    owner: visit.source.owner,
    out: folder,
    maxBytes: env.SHED_MAX_GIT_MIB * 1024 * 1024,
  };
  const result = await packer.run(task);
  for (const { directory, warnings } of result.packed) {
    for (const path of leftOut.filter((each) => `/${each}`.startsWith(join('/', directory, '/')))) {
      warnings.push({
        code: 'odd-repository',
        path,
        message:
          'Its content is not in the repository: it is a submodule, a Git LFS pointer, or a link that leads out.',
      });
    }
  }
  return result;
}

async function download(
  visit: Visit,
  _: Packer,
  { name = '', type = 'app' }: Naming,
  { origin }: Release,
  folder: string,
): Promise<PackResult> {
  const { fetcher, signal, settings, source } = visit;
  const archivePath = join(folder, 'download');
  const limits = { maxBytes: settings.limits.uploadBytes, seconds: settings.env.SHED_MAX_VISIT_MINUTES * 60, signal };
  await fetcher.fetch(origin.url, limits, (body) => pipeline(body, createWriteStream(archivePath)));
  const unread = {
    directory: '',
    metadata: {},
    fallbackSynopsis: name,
    isDescribed: true,
    references: [],
    workflowTools: [],
    warnings: [],
  };
  return { packed: [{ ...unread, owner: source.owner, name, type, archivePath }], refused: [] };
}

function labelOf({ name }: Naming, { version, origin }: Release): string {
  return `${name ?? origin.url}@${version ?? origin.ref ?? ''}`;
}

function isRefusal({ outcome }: LogEntry): boolean {
  return outcome === 'refused';
}
