import { Injectable } from '@nestjs/common';
import { type Fault, ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { writeToolList } from '../../formats/galaxy/tool-list.js';
import { formatName, isForGalaxy, LATEST } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { actingOwner, type Caller } from '../../registry/access/caller.js';
import { PublishTargets } from '../../registry/installables/publish-targets.js';
import { findOwner } from '../../registry/owners/owners.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { describeAbsence, nameOf, quarantineOf } from '../../registry/revisions/find-revision.js';
import { summarize } from '../../registry/revisions/revision-views.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { SuitesService } from '../../registry/suites/suites.service.js';
import { findList } from './find-list.js';
import { ownListOwners } from './list-access.js';
import { type Found, lookUpItems } from './list-items.js';
import type { List } from './list.entities.js';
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

  async toolList(caller: Caller | null, id: string, skip: boolean): Promise<string> {
    const { revisions, warnings } = await this.pin(await findList(this.db.manager, caller, id), skip);
    const summaries = await summarize(
      this.db.manager,
      revisions.map((revision) => revision.id),
    );
    const listed = summaries.map(({ owner, name, changeset }) => ({ owner, name, changeset: changeset as string }));
    const comments = [
      ...warnings.map(({ message }) => `Left out: ${message}`),
      ...revisions.flatMap((each) =>
        each.yankReason ? `Yanked: ${formatName(nameOf(each))}: ${each.yankReason}` : [],
      ),
    ].map((text) => `# ${text.replace(/\s+/g, ' ')}\n`);
    return comments.join('') + writeToolList(this.settings.url, listed, {}, 'as given');
  }

  async suite(
    caller: Caller,
    id: string,
    { owner: named, name, message, skipUninstallable, ...options }: SuiteFromList,
  ): Promise<Published> {
    const db = this.db.manager;
    const list = await findList(db, caller, id);
    const { revisions, warnings } = await this.pin(list, skipUninstallable);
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

  private async pin(list: List, skip: boolean): Promise<{ revisions: Revision[]; warnings: Warning[] }> {
    const found = (await lookUpItems(this.db.manager, list.items)).map((each) => ({ ...each, why: obstacleTo(each) }));
    const obstacles = found.flatMap(({ why }) => why ?? []);
    if (obstacles.length > 0 && !skip) {
      throw ShedError.of(obstacles.map((message): Fault => ({ code: 'not-installable', message })));
    }
    const revisions = found.flatMap(({ revision, why }) => (revision && !why ? revision : []));
    if (revisions.length === 0) throw new ShedError('not-installable', 'The list holds nothing that can be installed.');
    return { revisions, warnings: obstacles.map((message) => ({ code: 'left-out', message })) };
  }
}

function obstacleTo({ item, installable, revision }: Found): string | undefined {
  if (!installable) return `There is no installable ${formatName(item)}.`;
  if (!isForGalaxy(installable.type)) return `${formatName(installable)} is not for Galaxy.`;
  return revision ? quarantineOf(revision)?.message : describeAbsence(installable, item.version ?? LATEST);
}
