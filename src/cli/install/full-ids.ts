/**
 * Tools keep their plain ids, unless two installables use the same one. Galaxy would take those for versions of one
 * tool, so each gets the full id that Galaxy's installer would give it.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { hostOf, isShedUrl } from '../../formats/shed-url.js';
import { type HostedRevision, repositoryOf } from '../../formats/toolbox/toolbox.js';
import type { AboutView } from '../../registry/about/about.controller.js';
import type { RevisionView } from '../../registry/revisions/revisions.schemas.js';
import { type Client, revisionRoute } from '../client.js';
import { RemoteError } from '../failures.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import type { Installed } from './installed.js';
import { MANAGER_CONF, TOOL_CONF } from './layout.js';

const CHANGESET_LENGTH = 12;

export class FullIds {
  private constructor(
    private readonly shared: ReadonlyMap<string, ReadonlySet<string>>,
    /** Only the revisions with a shared id are here. */
    readonly hosted: ReadonlyMap<Installed, HostedRevision>,
  ) {}

  static async for(client: Client, dest: string, revisions: readonly Installed[]): Promise<FullIds> {
    const shared = sharedIds(revisions);
    const sharing = revisions.filter((revision) => idsOf(revision).some((id) => shared.has(id)));
    if (sharing.length === 0) return new FullIds(shared, new Map());
    const host = earlierHost(dest) ?? hostOf((await client.get<AboutView>('/about')).url);
    if (!isShedUrl(`https://${host}`)) throw unsound(`The shed's address, "${host}",`);
    const hosted = await inParallel(sharing, PARALLEL_REQUESTS, async (revision) => {
      const { owner, name } = revision;
      return [revision, { host, owner, name, changeset: await changesetOf(client, revision) }] as const;
    });
    return new FullIds(shared, new Map(hosted));
  }

  /** Returns what makes a full id, if one of the tool's or data manager's ids is shared. */
  of(revision: Installed, ...ids: string[]): HostedRevision | undefined {
    return ids.some((id) => this.shared.has(id)) ? this.hosted.get(revision) : undefined;
  }

  /** Tells of each shared id that one of the revisions has. */
  warningsFor(revisions: readonly Installed[]): Warning[] {
    const all = [...this.hosted];
    return [...new Set(revisions.flatMap(idsOf))].flatMap((id) => {
      const sharers = this.shared.get(id);
      if (!sharers) return [];
      const starts = all.filter(([revision]) => idsOf(revision).includes(id)).map(([, each]) => repositoryOf(each));
      const message = `${[...sharers].join(' and ')} each have "${id}", so Galaxy loads them under full ids, below ${[...new Set(starts)].join(' and ')}.`;
      return { code: 'shared-tool-id', message };
    });
  }
}

function idsOf({ provisions: { tools, dataManagers } }: Installed): string[] {
  return [...tools, ...dataManagers, ...dataManagers.map(({ tool }) => tool)].map(({ id }) => id);
}

/** Returns the installables that have an id, for each id that several have. */
function sharedIds(revisions: readonly Installed[]): Map<string, Set<string>> {
  const users = new Map<string, Set<string>>();
  for (const revision of revisions) {
    const label = formatName({ owner: revision.owner, name: revision.name });
    for (const id of idsOf(revision)) users.set(id, (users.get(id) ?? new Set<string>()).add(label));
  }
  return new Map([...users].filter(([, { size }]) => size > 1));
}

/** Galaxy's histories name tools by their full ids, so an install from a mirror must not change those. */
function earlierHost(dest: string): string | undefined {
  const confs = [TOOL_CONF, MANAGER_CONF].map((path) => join(dest, path)).filter((path) => existsSync(path));
  return /<tool_shed>([^<&]+)</.exec(confs.map((path) => readFileSync(path, 'utf8')).join())?.[1];
}

/** A revision that is private, or that came from another shed, has the start of its sha256 instead. */
async function changesetOf(client: Client, revision: Installed): Promise<string> {
  const served = await client.get<RevisionView>(revisionRoute(revision)).catch((error: unknown) => {
    if (error instanceof RemoteError && error.failure.code === 'not-found') return undefined;
    throw error;
  });
  const changeset =
    (served?.sha256 === revision.sha256 && served.changeset) || revision.sha256.slice(0, CHANGESET_LENGTH);
  if (/^[0-9a-f]{12}$/.test(changeset)) return changeset;
  throw unsound(`The changeset of ${formatName(revision)}`);
}

/** The host and the changeset become folders, so a shed must not be able to lead out of the directory with them. */
function unsound(what: string): ShedError {
  return new ShedError('fetch-failed', `${what} cannot be part of a tool's id.`, [], "Tell the shed's operator.");
}
