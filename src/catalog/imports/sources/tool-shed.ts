import { z } from 'zod';
import { formatName, type InstallableName, type InstallableType } from '../../../formats/names.js';
import { usableMetadata } from './metadata.js';
import { hasStatus, path, type Remote } from './remote.js';
import type { RemoteRepository, RemoteRevision, Source } from './source.js';

const TYPES: Partial<Record<string, InstallableType>> = {
  repository_suite_definition: 'suite',
  tool_dependency_definition: 'package',
};

const INSTALL_INFO = '/api/repositories/get_repository_revision_install_info';

const text = z.string().nullish();
const Listed = z.object({ owner: z.string(), name: z.string(), deleted: z.boolean().default(false) });

const Repository = Listed.extend({
  id: z.string(),
  type: z.string(),
  description: text,
  long_description: text,
  homepage_url: text,
  remote_repository_url: text,
  deprecated: z.boolean(),
  times_downloaded: z.int().nonnegative().catch(0),
  // In UTC, without saying so.
  create_time: z
    .string()
    .transform((time) => new Date(time.replace(/Z?$/, 'Z')))
    .pipe(z.date())
    .catch(() => new Date()),
});

const changeset = z.string().regex(/^[0-9a-f]{12,40}$/);
const Revision = z.object({ changeset_revision: changeset, malicious: z.boolean().nullish() });

const Categories = z.array(z.object({ id: z.string(), name: z.string() }));
const InCategory = z.object({ repositories: z.array(Listed) });
const InstallInfo = z.tuple([z.union([z.strictObject({}).transform(() => undefined), Repository])], z.unknown());

export class ToolShed implements Source {
  /** By `owner/name` in lower case. Old names have capitals, and the Tool Shed wants them as they are. */
  private readonly known = new Map<string, InstallableName & { tags: string[] }>();

  private constructor(private readonly remote: Remote) {}

  /** A repository does not say which categories it is in, and only their lists show deprecated ones. */
  static async open(remote: Remote, onCategory: (name: string) => void): Promise<ToolShed> {
    const shed = new ToolShed(remote);
    for (const { id, name } of await remote.json(Categories, '/api/categories')) {
      onCategory(name);
      const { repositories } = await remote.json(InCategory, path`/api/categories/${id}/repositories`);
      for (const listed of repositories.filter(({ deleted }) => !deleted)) shed.note(listed).tags.push(name);
    }
    return shed;
  }

  async list(owner?: string): Promise<InstallableName[]> {
    for (const listed of await this.remote.json(z.array(Listed), '/api/repositories', { owner })) this.note(listed);
    return [...this.known.values()].map(inLowerCase).filter((name) => name.owner === (owner ?? name.owner));
  }

  async describe(wanted: InstallableName): Promise<RemoteRepository | undefined> {
    const { owner, name, tags } = this.known.get(formatName(wanted)) ?? { ...wanted, tags: [] };
    // Unlike a search by name, this finds a deprecated repository too.
    const query = { owner, name, changeset_revision: '0'.repeat(12) };
    const [found] = await this.remote.json(InstallInfo, INSTALL_INFO, query);
    if (!found || found.deleted) return undefined;
    return {
      ...wanted,
      type: TYPES[found.type] ?? null,
      clonePath: path`/repos/${owner}/${name}`,
      metadata: usableMetadata({
        synopsis: found.description,
        description: found.long_description,
        homepage: found.homepage_url,
        sourceUrl: found.remote_repository_url,
        tags,
      }),
      deprecation: found.deprecated ? { reason: 'Deprecated in the Tool Shed that it came from.' } : null,
      createdAt: found.create_time,
      downloads: found.times_downloaded,
      revisions: (await this.installableRevisions(found.id, { owner, name })).map(revisionOf),
    };
  }

  private async installableRevisions(id: string, name: InstallableName): Promise<z.infer<typeof Revision>[]> {
    try {
      return Object.values(
        await this.remote.json(z.record(z.string(), Revision), path`/api/repositories/${id}/metadata`),
      );
    } catch (error) {
      // It fails on some old dependencies. Then it takes a request for each revision.
      if (!hasStatus(error, 500)) throw error;
    }
    const revisions: z.infer<typeof Revision>[] = [];
    const ordered = '/api/repositories/get_ordered_installable_revisions';
    for (const each of await this.remote.json(z.array(changeset), ordered, { ...name })) {
      const info = z.tuple([z.unknown(), Revision], z.unknown());
      revisions.push((await this.remote.json(info, INSTALL_INFO, { ...name, changeset_revision: each }))[1]);
    }
    return revisions;
  }

  private note({ owner, name }: InstallableName): { tags: string[] } {
    const key = formatName({ owner, name }).toLowerCase();
    const entry = this.known.get(key) ?? { owner, name, tags: [] };
    this.known.set(key, entry);
    return entry;
  }
}

function revisionOf(revision: z.infer<typeof Revision>): RemoteRevision {
  return {
    changeset: revision.changeset_revision,
    yankReason: null,
    quarantineReason: revision.malicious ? 'Marked as malicious in the Tool Shed that it came from.' : null,
  };
}

function inLowerCase({ owner, name }: InstallableName): InstallableName {
  return { owner: owner.toLowerCase(), name: name.toLowerCase() };
}
