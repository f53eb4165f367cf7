import type { Overrides } from '../../../formats/aiidalab/app.js';
import type { ReleaseSpec } from '../../../formats/aiidalab/registry.js';
import type { ErrorCode } from '../../../formats/errors/catalogue.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { isGitUrl, parseReleaseLine } from '../../../formats/git/release-line.js';
import { compareVersions } from '../../../formats/versions.js';
import type { Origin } from '../../../registry/revisions/revisions.schemas.js';
import type { Visit } from '../visit.js';
import type { GitRemote } from './relay.js';
import { listRemoteRefs, Repository } from './repository.js';

const MAX_RELEASES = 2000;
/** A line with one of these faults will select nothing until it is mended. */
const LASTING: readonly string[] = ['unknown-ref', 'invalid-release-line', 'fetch-refused'] satisfies ErrorCode[];

export interface Line extends ReleaseSpec {
  /** The subdirectory wins over the URL's fragment. */
  subdirectory?: string;
  deriveVersion?: boolean;
}

export interface Release {
  /** The version is undefined if it is to be derived from the files. */
  version: string | undefined;
  origin: Origin;
  overrides: Overrides;
  /** A release that is an archive has no repository. */
  repository?: Repository;
}

/** Returns the refs of the lines' repositories. While those stay the same, so does what the lines select. */
export async function stateOfRemotes(visit: Visit, lines: readonly Line[], folder: string): Promise<string[]> {
  const states = new Map<string, string>();
  for (const { url: line } of lines.filter(({ url }) => isGitUrl(url))) {
    try {
      const url = parseReleaseLine(line).repository;
      if (!states.has(url)) states.set(url, await listRemoteRefs(remoteOf(visit, url), folder));
    } catch (error) {
      if (lines.length === 1 || !(error instanceof ShedError)) throw error;
      // The error is logged later, when the line's releases are selected.
      states.set(line, error.code);
    }
  }
  return [...states.values()];
}

/**
 * Returns the releases with the lowest version first, so that the highest ends up as the tip. If two lines give the
 * same version, the later line wins.
 */
export async function selectReleases(visit: Visit, lines: readonly Line[], folder: string): Promise<Release[]> {
  const [repositories, releases] = [new Map<string, Repository>(), new Map<string | undefined, Release>()];
  for (const line of lines) {
    try {
      for (const release of await releasesOn(visit, line, repositories, folder)) releases.set(release.version, release);
    } catch (error) {
      // If the only line fails, there is nothing to go on with.
      if (lines.length === 1) throw error;
      visit.refuse(line.url, error);
      if (error instanceof ShedError && LASTING.includes(error.code)) continue;
      // A publish is final, so the versions that this line may replace must wait until it can be read.
      const only = onlyVersionOf(line);
      for (const version of releases.keys()) if ((only ?? version) === version) releases.delete(version);
    }
  }
  if (releases.size > MAX_RELEASES)
    throw new ShedError('source-too-large', `More than ${MAX_RELEASES} tags are selected. Give a range.`);
  return [...releases.values()].sort((left, right) => compareVersions(left.version ?? '', right.version ?? ''));
}

async function releasesOn(
  visit: Visit,
  { url: line, version: named, overrides, ...options }: Line,
  repositories: Map<string, Repository>,
  folder: string,
): Promise<Release[]> {
  if (!isGitUrl(line)) {
    if (!named) throw new ShedError('invalid-release-line', `${line} is no release line, so it needs a version.`);
    return [{ version: named, overrides, origin: { url: line, commit: null, ref: null, subdirectory: '' } }];
  }
  const { repository: url, selection, subdirectory } = parseReleaseLine(line);
  const repository = repositories.get(url) ?? (await Repository.clone(remoteOf(visit, url), folder));
  repositories.set(url, repository);
  const selected = await repository.select(selection);
  if (selected.length === 0)
    visit.tell('warning', line, {
      code: 'no-releases',
      message: 'No tag is on this line. Push one, or follow a branch with versions from its files.',
    });
  if (named && selected.length > 1) {
    throw new ShedError('invalid-release-line', `${selected.length} tags cannot all have the version ${named}.`);
  }
  return selected.map(({ ref, commit }) => ({
    version: options.deriveVersion ? undefined : (named ?? ref),
    origin: { url, commit, ref, subdirectory: options.subdirectory ?? subdirectory },
    overrides,
    repository,
  }));
}

function onlyVersionOf({ url, version }: Line): string | undefined {
  const { selection } = parseReleaseLine(url);
  return version ?? (selection.kind === 'commit' ? selection.ref : undefined);
}

function remoteOf({ fetcher, signal, settings: { env } }: Visit, url: string): GitRemote {
  return { url, fetcher, signal, maxMib: env.SHED_MAX_GIT_MIB, seconds: env.SHED_MAX_VISIT_MINUTES * 60 };
}
