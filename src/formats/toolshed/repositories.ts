/** These calls ask a Tool Shed about its repositories. It wants names in their own case, and old ones have capitals. */
import { z } from 'zod';
import { hasStatus } from '../errors/fetch-error.js';
import { messageOf, ShedError } from '../errors/shed-error.js';
import { formatName, type InstallableName, type InstallableType } from '../names.js';
import { path, type Remote } from './remote.js';

const TYPES: Partial<Record<string, InstallableType>> = {
  repository_suite_definition: 'suite',
  tool_dependency_definition: 'package',
};

const INSTALL_INFO = '/api/repositories/get_repository_revision_install_info';

const text = z.string().nullish();
const changeset = z.string().regex(/^[0-9a-f]{12,40}$/);
const nothing = z.strictObject({}).transform(() => undefined);
const tools = z.array(z.object({ id: z.string(), version: z.string() })).catch([]);

export const Listed = z.object({ owner: z.string(), name: z.string(), deleted: z.boolean().default(false) });

const Repository = Listed.extend({
  id: z.string(),
  /** The type is null where only the files can tell it. */
  type: z.string().transform((type) => TYPES[type] ?? null),
  description: text,
  long_description: text,
  homepage_url: text,
  remote_repository_url: text,
  deprecated: z.boolean(),
  times_downloaded: z.int().nonnegative().catch(0),
  // The time is in UTC, without saying so.
  create_time: z
    .string()
    .transform((time) => new Date(time.replace(/Z?$/, 'Z')))
    .pipe(z.date())
    .catch(() => new Date()),
});

const Revision = z
  .object({
    changeset_revision: changeset,
    numeric_revision: z.int().catch(0),
    malicious: z.boolean().nullish(),
    tools,
    valid_tools: tools,
  })
  .transform((revision) => ({
    changeset: revision.changeset_revision,
    number: revision.numeric_revision,
    malicious: revision.malicious ?? false,
    tools: [...revision.tools, ...revision.valid_tools],
  }));

export type ToolShedRepository = z.infer<typeof Repository>;
export type ToolShedRevision = z.infer<typeof Revision>;

/** Lists the repositories, of which the Tool Shed leaves out the deprecated ones. */
export function listRepositories(
  remote: Remote,
  only: { owner?: string; filter?: string },
): Promise<InstallableName[]> {
  return remote.json(z.array(Listed), '/api/repositories', only);
}

/** Asks again in the Tool Shed's own spelling if a name is not found. Only a filtered list ignores letter case. */
export async function inAnySpelling<Found>(
  remote: Remote,
  name: InstallableName,
  ask: (remote: Remote, name: InstallableName) => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const found = await ask(remote, name);
  if (found) return found;
  const given = formatName({ owner: name.owner, name: name.name });
  const spelled = (await listRepositories(remote, { filter: name.name })).find(
    (each) => formatName(each) !== given && formatName(each).toLowerCase() === given.toLowerCase(),
  );
  return spelled && ask(remote, spelled);
}

/** Unlike a search by name, this finds a deprecated repository too. */
export async function findRepository(
  remote: Remote,
  { owner, name }: InstallableName,
): Promise<ToolShedRepository | undefined> {
  const info = z.tuple([z.union([nothing, Repository])], z.unknown());
  const [found] = await remote.json(info, INSTALL_INFO, { owner, name, changeset_revision: '0'.repeat(12) });
  return found?.deleted ? undefined : found;
}

/** Returns the installable revisions, the oldest first. */
export async function installableRevisions(
  remote: Remote,
  repository: ToolShedRepository,
): Promise<ToolShedRevision[]> {
  try {
    const all = await remote.json(z.record(z.string(), Revision), path`/api/repositories/${repository.id}/metadata`);
    return Object.values(all).sort((left, right) => left.number - right.number);
  } catch (error) {
    // The metadata route fails on some old dependencies. Then each revision takes a request of its own.
    if (!hasStatus(error, 500)) throw error;
  }
  const revisions: ToolShedRevision[] = [];
  for (const each of await installableChangesets(remote, repository)) {
    const revision = await revisionGivenFor(remote, repository, each);
    if (!revision) throw remote.unexpected(INSTALL_INFO);
    revisions.push(revision);
  }
  return revisions;
}

/** Returns the ids of the installable changesets, the oldest first. */
export function installableChangesets(remote: Remote, { owner, name }: InstallableName): Promise<string[]> {
  return remote.json(z.array(changeset), '/api/repositories/get_ordered_installable_revisions', { owner, name });
}

/** Returns what Galaxy gets for a pin: that changeset, or the next installable one. */
export async function revisionGivenFor(
  remote: Remote,
  { owner, name }: InstallableName,
  pin: string,
): Promise<ToolShedRevision | undefined> {
  const info = z.tuple([z.unknown(), z.union([nothing, Revision])], z.unknown());
  return (await remote.json(info, INSTALL_INFO, { owner, name, changeset_revision: pin }))[1];
}

/**
 * Throws the failure of a pull, unless it shows that the Tool Shed withholds the history. Only a 404 for a deprecated
 * repository does. Any other failure may pass, so it must never cost a revision one of its pins.
 */
export function throwUnlessWithheld(error: unknown, isDeprecated: boolean): void {
  if (!isDeprecated || !hasStatus(error, 404, 500)) throw error;
  if (hasStatus(error, 404)) return;
  const hint = 'The repository is deprecated, and some Tool Sheds answer so for as long as it is.';
  throw new ShedError('fetch-failed', `${messageOf(error)} ${hint}`);
}

export function clonePathOf({ owner, name }: InstallableName): string {
  return path`/repos/${owner}/${name}`;
}
