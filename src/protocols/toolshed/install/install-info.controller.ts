import { Get } from '@nestjs/common';
import { z } from 'zod';
import { shortId } from '../../../formats/mercurial/nodes.js';
import { isForGalaxy } from '../../../formats/names.js';
import { Settings } from '../../../platform/config/settings.js';
import { Database } from '../../../platform/database/database.js';
import { Does, ValidQuery } from '../../../platform/http/contract.js';
import type { Pace } from '../../../platform/http/pace.js';
import { ThePace } from '../../../platform/http/paced-replies.js';
import { Access } from '../../../registry/access/access.decorators.js';
import { lookUpInstallable } from '../../../registry/installables/find-installable.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import { viewInstallable } from '../../../registry/installables/installable-views.js';
import { Changesets } from '../changesets.js';
import { encode } from '../encoding.js';
import { findRepository } from '../find-repository.js';
import { lookUpSnapshot, type Snapshot } from '../snapshots.js';
import { AnswersText, ToolShedRoutes } from '../tool-shed-routes.js';
import { cloneUrl, detailRepository, viewRevision, viewTools } from '../views.js';
import { InstallTicketsService } from './install-tickets.service.js';
import { ChangesetQuery, OrderedQuery, type RepositoryQuery, UpdatesQuery } from './install.schemas.js';
import { dependencyMap, flag, repoInfo } from './repo-info.js';

const anObject = z.looseObject({});

/** Tells Galaxy which changeset to install, and how. */
@ToolShedRoutes('api/repositories')
export class ToolShedInstallInfoController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly tickets: InstallTicketsService,
  ) {}

  @Get('get_ordered_installable_revisions')
  @Access('read')
  @Does('The changesets on offer, by version: the last is the latest', z.array(z.string()))
  async ordered(
    @ThePace() pace: Pace,
    @ValidQuery(OrderedQuery) { owner, name, tsr_id: id }: OrderedQuery,
  ): Promise<string[]> {
    const db = this.db.manager;
    const installable =
      owner && name ? await findRepository(db, { owner, name }) : id && (await findRepository(db, id));
    return installable ? (await Changesets.of(db, pace, installable)).ranked().map(({ node }) => shortId(node)) : [];
  }

  @Get('get_repository_revision_install_info')
  @Access('read')
  @Does('The repository, the revision and how to install it; each is empty if unknown', z.array(anObject).length(3))
  async installInfo(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<object[]> {
    const { url } = this.settings;
    const snapshot = await this.snapshotOf(pace, query);
    const found = snapshot ? null : await this.repositoryOf(query);
    const installable = found ? await viewInstallable(this.db.manager, found) : snapshot?.installable;
    if (!installable) return [{}, {}, {}];
    const described = {
      ...detailRepository(installable),
      model_class: 'Repository',
      url: `/api/repositories/${installable.id}`,
    };
    if (!snapshot) return [described, {}, {}];
    const tools = snapshot.tools.length > 0 && { valid_tools: viewTools(url, snapshot) };
    const howToInstall = await repoInfo(pace, url, snapshot, await this.tickets.issue(snapshot));
    return [described, { ...linkedRevision(snapshot), ...tools }, howToInstall];
  }

  @Get('install_info')
  @Access('read')
  @Does('The same with named fields', z.object({ metadata_info: anObject.nullable(), repo_info: anObject.nullable() }))
  async namedInstallInfo(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<object> {
    const snapshot = await this.snapshotOf(pace, query);
    if (!snapshot) return { metadata_info: null, repo_info: null };
    const { installable } = snapshot;
    const { url } = this.settings;
    return {
      metadata_info: { ...linkedRevision(snapshot), valid_tools: viewTools(url, snapshot) },
      repo_info: {
        name: installable.name,
        description: installable.synopsis,
        repository_clone_url: cloneUrl(url, installable),
        changeset_revision: snapshot.changeset,
        ctx_rev: String(snapshot.number),
        repository_owner: installable.owner,
        repository_dependencies: await dependencyMap(pace, url, snapshot),
      },
    };
  }

  @Get('updates')
  @Access('read')
  @AnswersText('Whether an installed changeset has an update or an upgrade: encoded, or JSON')
  async updates(@ThePace() pace: Pace, @ValidQuery(UpdatesQuery) query: UpdatesQuery): Promise<string> {
    const installable = await this.repositoryOf(query);
    const history = installable && (await Changesets.of(this.db.manager, pace, installable));
    const news = history?.newsFor(query.changeset_revision);
    const status = news && {
      repository_deprecated: flag(installable?.deprecationReason !== null),
      latest_installable_revision: flag(news.isLatest),
      revision_update: flag(news.update),
      revision_upgrade: flag(news.upgrade),
    };
    return query.hexlify ? encode(status ?? {}) : JSON.stringify(status ?? {});
  }

  private async repositoryOf(query: RepositoryQuery): Promise<Installable | null> {
    const installable = await lookUpInstallable(this.db.manager, query);
    return installable && isForGalaxy(installable.type) ? installable : null;
  }

  private snapshotOf(pace: Pace, query: ChangesetQuery): Promise<Snapshot | undefined> {
    return lookUpSnapshot(this.db.manager, pace, query, query.changeset_revision);
  }
}

function linkedRevision(snapshot: Snapshot): object {
  return { ...viewRevision(snapshot), url: `/api/repository_revisions/${snapshot.revision.id}` };
}
