import { z } from 'zod';
import { formatName, type InstallableName } from '../../../formats/names.js';
import { path, type Remote } from '../../../formats/toolshed/remote.js';
import {
  clonePathOf,
  findRepository,
  installableRevisions,
  Listed,
  listRepositories,
  type ToolShedRevision,
} from '../../../formats/toolshed/repositories.js';
import { usableMetadata } from './metadata.js';
import type { RemoteRepository, RemoteRevision, ShedReader } from './shed-reader.js';

const Categories = z.array(z.object({ id: z.string(), name: z.string() }));
const InCategory = z.object({ repositories: z.array(Listed) });

export class ToolShed implements ShedReader {
  /** The keys are `owner/name` in lower case. The values keep old names' capitals, which the Tool Shed insists on. */
  private readonly known = new Map<string, InstallableName & { tags: string[] }>();

  private constructor(private readonly remote: Remote) {}

  /** Reads every category first: a repository does not name its own, and only their lists show deprecated ones. */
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
    for (const listed of await listRepositories(this.remote, owner)) this.note(listed);
    return [...this.known.values()].map(inLowerCase).filter((name) => name.owner === (owner ?? name.owner));
  }

  async describe(wanted: InstallableName): Promise<RemoteRepository | undefined> {
    const { owner, name, tags } = this.known.get(formatName(wanted)) ?? { ...wanted, tags: [] };
    const found = await findRepository(this.remote, { owner, name });
    if (!found) return undefined;
    return {
      ...wanted,
      type: found.type,
      clonePath: clonePathOf({ owner, name }),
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
      revisions: (await installableRevisions(this.remote, found)).map(revisionOf),
    };
  }

  private note({ owner, name }: InstallableName): { tags: string[] } {
    const key = formatName({ owner, name }).toLowerCase();
    const entry = this.known.get(key) ?? { owner, name, tags: [] };
    this.known.set(key, entry);
    return entry;
  }
}

function revisionOf(revision: ToolShedRevision): RemoteRevision {
  return {
    changeset: revision.changeset,
    yankReason: null,
    quarantineReason: revision.malicious ? 'Marked as malicious in the Tool Shed that it came from.' : null,
  };
}

function inLowerCase({ owner, name }: InstallableName): InstallableName {
  return { owner: owner.toLowerCase(), name: name.toLowerCase() };
}
