import { Injectable } from '@nestjs/common';
import { findList } from '../../community/lists/find-list.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { GUIDE_INDEX } from '../../formats/guides/guides.js';
import { formatName, LATEST } from '../../formats/names.js';
import { storableText } from '../../formats/text.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { QUARANTINED } from '../../registry/access/visibility.js';
import { findInstallable } from '../../registry/installables/find-installable.js';
import { viewInstallable } from '../../registry/installables/installable-views.js';
import { Group } from '../../registry/owners/owner.entities.js';
import { findOwner } from '../../registry/owners/owners.js';
import { lookUpRevisions } from '../../registry/revisions/find-revision.js';
import { TagsService } from '../../registry/tags/tags.service.js';
import { pageUrl } from '../addresses.js';
import { describeSoftware } from './bioschemas.js';
import { type PageFacts, UNLISTED } from './page-head.js';
import { FIXED_PAGES, type Place, placeUrl } from './places.js';

/** The service describes a page of the site as an anonymous visitor would see it, whoever asks. */
@Injectable()
export class PageFactsService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly tags: TagsService,
  ) {}

  async at(path: string, query: URLSearchParams): Promise<PageFacts> {
    const steps = stepsOf(path);
    if (!steps || this.settings.env.SHED_REQUIRE_LOGIN) return UNLISTED;
    try {
      return await this.describe(steps, query);
    } catch (error) {
      if (error instanceof ShedError && error.code === 'not-found') return UNLISTED;
      throw error;
    }
  }

  private async describe([section = '', ...steps]: string[], query: URLSearchParams): Promise<PageFacts> {
    const [first, second, third] = steps;
    if (section === 'guides') return this.guide(steps.join('/').toLowerCase());
    if (first === undefined) {
      const fixed = FIXED_PAGES.get(section);
      return fixed ? { ...fixed, url: this.urlOf('fixed', section) } : UNLISTED;
    }
    if (section === 'view' && second !== undefined) return this.installable(first, second, third ?? LATEST);
    if (section === 'view' || section === 'owners') return this.owner(first);
    if (section === 'tags' && first === 'show') return this.tag(storableText(query.get('name') ?? ''));
    return section === 'lists' ? this.list(first) : UNLISTED;
  }

  /** A revision's tabs name its overview as canonical, or each of its files would be a result of its own. */
  private async installable(owner: string, name: string, selector: string): Promise<PageFacts> {
    const db = this.db.manager;
    const found = await findInstallable(db, { owner, name });
    const [revision] = await lookUpRevisions(db, null, [{ installable: found, selector }]);
    if (!revision && selector !== LATEST) return UNLISTED;
    const title = [formatName(found), revision?.version].filter(Boolean).join(' · ');
    if (revision && QUARANTINED.has(revision)) return { title, description: 'This revision is quarantined.' };

    const installable = await viewInstallable(db, found);
    const url = pageUrl(this.settings.url, {
      ...installable,
      version: selector === LATEST ? undefined : revision?.version,
    });
    if (!revision && installable.type !== 'external') return { title, description: installable.synopsis || title, url };
    const subject = { installable, revision: revision ?? undefined, url };
    return { title, url, ...(await describeSoftware(db, this.settings.url, subject)) };
  }

  private async owner(asked: string): Promise<PageFacts> {
    const { name } = await findOwner(this.db.manager, asked);
    const group = await this.db.manager.findOneBy(Group, { name });
    const description = group?.description || `What ${name} has published`;
    return { title: name, description, url: this.urlOf('owner', name) };
  }

  private async tag(asked: string): Promise<PageFacts> {
    const { name, description } = await this.tags.view(asked);
    return { title: name, description: description || `What is tagged ${name}`, url: this.urlOf('tag', name) };
  }

  private async list(asked: string): Promise<PageFacts> {
    const { id, owner, title, description } = await findList(this.db.manager, null, asked);
    return { title, description: description || `A list by ${owner}`, url: this.urlOf('list', String(id)) };
  }

  private async guide(asked: string): Promise<PageFacts> {
    const id = asked || GUIDE_INDEX;
    const [guides] = await this.db.manager.query<{ title: string | null }[]>(
      `SELECT (SELECT page->>'title' FROM jsonb_array_elements(guides->'pages') page WHERE page->>'id' = $1 LIMIT 1) AS title
       FROM guide_sets`,
      [id],
    );
    const title = guides?.title ?? (id === GUIDE_INDEX ? 'Guides' : undefined);
    if (!guides || title === undefined) return UNLISTED;
    return { title, description: 'A guide to the tools of this shed', url: this.urlOf('guide', id) };
  }

  private urlOf(kind: Place['kind'], key: string): string {
    return placeUrl(this.settings.url, { kind, key });
  }
}

/** Returns the decoded steps of a path, unless one of them is malformed. */
function stepsOf(path: string): string[] | undefined {
  try {
    return path
      .split('/')
      .filter(Boolean)
      .map((step) => storableText(decodeURIComponent(step)));
  } catch {
    return undefined;
  }
}
