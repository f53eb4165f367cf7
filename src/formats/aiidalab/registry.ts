/** An AiiDAlab registry consists of an `apps.yaml` and a `categories.yaml`. */
import { z } from 'zod';
import { ShedError } from '../errors/shed-error.js';
import { withoutBlanks } from '../fields.js';
import { installableNameProblem } from '../names.js';
import { optional } from '../optional.js';
import type { ShapedFile } from '../shaped-file.js';
import { ContentError } from '../xml/content-error.js';
import { AppCategory, AppEnvironment, AppMetadata, type Overrides } from './app.js';
import { type Load, referenceResolver } from './references.js';

/** A release spec is one entry of an app's `releases`. */
export interface ReleaseSpec {
  /** The URL is a release line, or that of an archive. */
  url: string;
  version?: string;
  overrides: Overrides;
}

export type Categories = Map<string, AppCategory>;

/** An app that cannot be read does not keep the others from loading. */
export type ListedApp = { name: string } & ({ releases: ReleaseSpec[] } | { problems: ContentError[] });

const MAX_APPS = 2000;

const Release = z.preprocess(
  (value) => (typeof value === 'string' ? { url: value } : value),
  z.object({
    url: z.string().trim(),
    version: optional(z.string().trim()),
    metadata: optional(AppMetadata),
    environment: optional(AppEnvironment),
  }),
);

// Until 2021 an app had `metadata`, `logo` and `categories` for all its releases.
const Entry = z.object({
  releases: z.array(Release),
  metadata: optional(AppMetadata),
  ...AppMetadata.pick({ logo: true, categories: true }).shape,
});

const Mapping = z.record(z.string(), z.unknown());

export async function readCategories(file: ShapedFile, url: string, load: Load): Promise<Categories> {
  const { data, problems } = file.check(
    z.record(z.string(), AppCategory),
    await referenceResolver(url, load)(file.value),
  );
  if (problems[0]) throw problems[0];
  return new Map(Object.entries(data ?? {}));
}

/** Yields each app with its releases or its problems. Without `categories`, any category is accepted. */
export async function* readApps(
  file: ShapedFile,
  url: string,
  load: Load,
  categories?: Categories,
): AsyncGenerator<ListedApp> {
  const resolve = referenceResolver(url, load);
  const isReference = '$ref' in file.require(Mapping);
  const { data: all = {} } = file.check(Mapping, isReference ? await resolve(file.value) : file.value);
  if (Object.keys(all).length > MAX_APPS) throw file.problem([], `can hold at most ${MAX_APPS} apps`);
  for (const [id, value] of Object.entries(all)) {
    const name = id.toLowerCase();
    try {
      const problem = installableNameProblem(id);
      if (problem) throw file.problem([id], problem);
      const { data, problems } = file.check(Entry, await resolve(value), [id]);
      const releases = data && releasesOf(data);
      const used = releases?.flatMap(({ overrides }) => overrides.metadata?.categories ?? []) ?? [];
      const unknown = used.find((category) => categories && !categories.has(category));
      if (unknown !== undefined) throw file.problem([id], `there is no category "${unknown}"`);
      yield releases ? { name, releases } : { name, problems };
    } catch (error) {
      if (!(error instanceof ContentError || error instanceof ShedError)) throw error;
      yield {
        name,
        problems: [error instanceof ContentError ? error : file.problem([id], error.message.replace(/\.$/, ''))],
      };
    }
  }
}

function releasesOf({ releases, metadata: shared, logo, categories }: z.infer<typeof Entry>): ReleaseSpec[] {
  return releases.map(({ url, version, metadata = shared, environment }) => ({
    url,
    version,
    overrides: withoutBlanks({
      metadata: metadata && { ...withoutBlanks({ logo, categories }), ...metadata },
      environment,
    }),
  }));
}
