import { Injectable } from '@nestjs/common';
import { tidy } from '../../formats/citation/work.js';
import { writeToolList } from '../../formats/galaxy/tool-list.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Pace } from '../../platform/http/pace.js';
import { actingOwner, type Caller } from '../../registry/access/caller.js';
import { PublishTargets } from '../../registry/installables/publish-targets.js';
import { findOwner } from '../../registry/owners/owners.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import { summarize } from '../../registry/revisions/revision-views.js';
import { SuitesService } from '../../registry/suites/suites.service.js';
import { findList } from './find-list.js';
import { pinItems, type Skipping } from './item-pins.js';
import { ownListOwners } from './list-access.js';
import type { SuiteFromList } from './lists.schemas.js';

/** An export turns a list into something that installs, with each item pinned as it is now. */
@Injectable()
export class ListExportsService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly targets: PublishTargets,
    private readonly suites: SuitesService,
  ) {}

  async toolList(pace: Pace, caller: Caller | null, id: string, skipping: Skipping): Promise<string> {
    const { items } = await findList(this.db.manager, caller, id);
    const { revisions, warnings, notes } = await pinItems(this.db.manager, items, skipping, pace);
    const summaries = await summarize(
      this.db.manager,
      revisions.map((revision) => revision.id),
    );
    const listed = summaries.map(({ owner, name, changeset }) => ({ owner, name, changeset: changeset as string }));
    // YAML ends a comment at some control characters, and anyone may write a reason.
    const comments = [...warnings.map(({ message }) => message), ...notes].map((text) => `# ${tidy(text) ?? ''}\n`);
    return comments.join('') + writeToolList(this.settings.url, listed, {}, 'as given');
  }

  async suite(
    caller: Caller,
    id: string,
    { owner: named, name, message, skipUninstallable, skipDiscouraged, ...options }: SuiteFromList,
  ): Promise<Published> {
    const db = this.db.manager;
    const list = await findList(db, caller, id);
    const { revisions, warnings } = await pinItems(db, list.items, { skipUninstallable, skipDiscouraged });
    const own = ownListOwners(caller).includes(list.owner) ? list.owner : actingOwner(caller);
    const target = { owner: (await findOwner(db, named ?? own)).name, name };
    // The suite is public, so it must not take the title or description of a private list.
    const { title, description } = list.published ? list : { title: 'A selection of tools', description: '' };
    const planned = { ...target, type: 'suite' as const, synopsis: title, description };
    const suite = (await this.targets.lookUp(caller, target)) ?? planned;
    const published = await this.suites.create(caller, suite, {
      ...options,
      members: revisions.map(nameOf),
      message: message || `From list ${list.id}`,
      public: true,
    });
    return { ...published, warnings: [...published.warnings, ...warnings] };
  }
}
