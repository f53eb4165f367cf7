import { z } from 'zod';
import { FetchError, hasStatus } from '../../../formats/errors/fetch-error.js';
import { formatName, type InstallableName } from '../../../formats/names.js';
import { path, type Remote } from '../../../formats/toolshed/remote.js';
import {
  clonePathOf,
  findRepository,
  inAnySpelling,
  installableRevisions,
  Listed,
  listRepositories,
  type ToolShedRepository,
  type ToolShedRevision,
} from '../../../formats/toolshed/repositories.js';
import { usableMetadata } from './metadata.js';
import type { RemoteName, RemoteRepository, RemoteRevision, ShedReader, TryList } from './shed-reader.js';

const Categories = z.array(z.object({ id: z.string(), name: z.string() }));
const InCategory = z.object({ repositories: z.array(Listed) });
const Hits = z.object({
  hits: z.array(z.object({ repository: z.object({ id: z.string(), categories: z.string() }) })),
});

/**
 * A repository does not name its categories, and only their lists show deprecated ones. So listing reads every
 * category, while a repository that is asked for by name is looked up directly, and then in the search.
 */
export class ToolShed implements ShedReader {
  /** The keys are `owner/name` in lower case. The values keep old names' capitals, which the Tool Shed insists on. */
  private readonly known = new Map<string, InstallableName & { tags: string[] }>();
  private categories?: z.infer<typeof Categories>;
  private categoriesRead: 'none' | 'some' | 'all' = 'none';
  private searchOfCategories?: Promise<void>;

  private constructor(
    private readonly remote: Remote,
    private readonly thorough: boolean,
  ) {}

  /** Asks for the names of the categories, which shows that the remote is a shed at all. */
  static async open(remote: Remote, thorough: boolean): Promise<ToolShed> {
    const shed = new ToolShed(remote, thorough);
    await shed.listCategories().catch((error: unknown) => {
      if (!hasStatus(error, 500)) throw error;
    });
    return shed;
  }

  async list(owner: string | undefined, tryList: TryList): Promise<InstallableName[]> {
    if (this.categoriesRead === 'none') await this.readCategories(tryList);
    const all = await tryList(owner, () => listRepositories(this.remote, { owner }));
    for (const listed of all ?? []) this.note(listed);
    return [...this.known.values()].map(inLowerCase).filter((name) => name.owner === (owner ?? name.owner));
  }

  async describe({ spelled, ...wanted }: RemoteName): Promise<RemoteRepository | undefined> {
    const found = await this.find(wanted, spelled);
    if (!found) return undefined;
    const known = this.known.get(formatName(wanted));
    const { tags, ...metadata } = usableMetadata({
      synopsis: found.description,
      description: found.long_description,
      homepage: found.homepage_url,
      sourceUrl: found.remote_repository_url,
      tags: known?.tags,
    });
    const areTagsSure = this.categoriesRead === 'all';
    return {
      ...wanted,
      spelled: { owner: found.owner, name: found.name },
      type: found.type,
      clonePath: clonePathOf(found),
      metadata: areTagsSure ? { ...metadata, tags } : metadata,
      likelyTags: areTagsSure ? undefined : async () => (tags.length > 0 ? tags : this.tagsInSearch(found)),
      deprecation: found.deprecated ? { reason: 'Deprecated in the Tool Shed that it came from.' } : null,
      createdAt: found.create_time,
      downloads: found.times_downloaded,
      revisions: (await installableRevisions(this.remote, found)).map(revisionOf),
    };
  }

  private async find(wanted: InstallableName, spelled?: InstallableName): Promise<ToolShedRepository | undefined> {
    const key = formatName(wanted);
    const likely = this.known.get(key) ?? spelled ?? wanted;
    const found =
      (formatName(likely) === key ? undefined : await findRepository(this.remote, likely)) ??
      (await inAnySpelling(this.remote, wanted, findRepository));
    if (found || !this.thorough) return found;
    // Only the categories tell the capitals of a deprecated repository.
    if (this.categoriesRead === 'none') await (this.searchOfCategories ??= this.readCategories(unlessBroken));
    const listed = this.known.get(key);
    return listed && formatName(listed) !== formatName(likely) ? findRepository(this.remote, listed) : undefined;
  }

  private async listCategories(): Promise<z.infer<typeof Categories>> {
    return (this.categories ??= await this.remote.json(Categories, '/api/categories'));
  }

  private async readCategories(tryList: TryList): Promise<void> {
    const categories = await tryList('categories', () => this.listCategories());
    let isWhole = categories !== undefined;
    for (const { id, name } of categories ?? []) {
      const route = path`/api/categories/${id}/repositories`;
      const list = await tryList(`category ${name}`, () => this.remote.json(InCategory, route));
      for (const listed of list?.repositories ?? []) if (!listed.deleted) this.note(listed).tags.push(name);
      isWhole &&= list !== undefined;
    }
    this.categoriesRead = isWhole ? 'all' : 'some';
  }

  /** The search may be off or out of date, and leaves out deprecated repositories. Tags are not worth a failure. */
  private async tagsInSearch({ id, owner, name }: ToolShedRepository): Promise<string[]> {
    // The search can filter only by an owner whose name it takes for one word.
    const q = /^\w{2,}$/.test(owner) ? `owner:${owner} ${name}` : name;
    const found = await this.remote.json(Hits, '/api/repositories', { q, page_size: '100' }).catch((error: unknown) => {
      if (!(error instanceof FetchError)) throw error;
    });
    const named = found?.hits.find(({ repository }) => repository.id === id)?.repository.categories ?? '';
    const isNamed = (category: string): boolean => `,${named},`.toLowerCase().includes(`,${category.toLowerCase()},`);
    return usableMetadata({ tags: this.categories?.map((category) => category.name).filter(isNamed) }).tags;
  }

  private note({ owner, name }: InstallableName): { tags: string[] } {
    const key = formatName({ owner, name }).toLowerCase();
    const entry = this.known.get(key) ?? { owner, name, tags: [] };
    this.known.set(key, entry);
    return entry;
  }
}

/** One list that the Tool Shed can never give must not turn every miss into a failure. */
const unlessBroken: TryList = (_, read) =>
  read().catch((error: unknown) => {
    if (!hasStatus(error, 500)) throw error;
    return undefined;
  });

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
