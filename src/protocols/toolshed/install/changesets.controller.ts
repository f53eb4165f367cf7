import { promisify } from 'node:util';
import { Get, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import { type Request, type Response, urlencoded } from 'express';
import { z } from 'zod';
import { shortId } from '../../../formats/mercurial/nodes.js';
import { Settings } from '../../../platform/config/settings.js';
import { Database } from '../../../platform/database/database.js';
import { Does, jsonSchemaOf, ValidQuery } from '../../../platform/http/contract.js';
import type { Pace } from '../../../platform/http/pace.js';
import { paceOf, sendText, ThePace } from '../../../platform/http/paced-replies.js';
import { validate } from '../../../platform/http/validation.js';
import { Access, TheCaller } from '../../../registry/access/access.decorators.js';
import type { Caller } from '../../../registry/access/caller.js';
import { refuseQuarantined } from '../../../registry/revisions/find-revision.js';
import { Changesets, noChangeset } from '../changesets.js';
import { encode } from '../encoding.js';
import { findRepository } from '../find-repository.js';
import { lookUpSnapshot, type Snapshot } from '../snapshots.js';
import { AnswersText, ToolShedRoutes } from '../tool-shed-routes.js';
import { repositoryTypeOf, viewRevision } from '../views.js';
import { InstallTicketsService } from './install-tickets.service.js';
import { ChangesetQuery, PreviousQuery, RepositoryQuery, RequiredForm } from './install.schemas.js';
import { contentFlags, dependencyMap, repoInfo, toolDependencies } from './repo-info.js';
import { loadRequired, loadTicketed } from './required-changesets.js';

// Galaxy sends about 300 bytes for each member, and a suite may have 5,000.
const readForm = promisify(urlencoded({ limit: '4mb' }));

/** Answers the questions that Galaxy asks while it installs. */
@ToolShedRoutes('repository')
export class ToolShedChangesetsController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly tickets: InstallTicketsService,
  ) {}

  @Get('get_required_repo_info_dict')
  @Access('open')
  @Does('Nothing: Galaxy looks for a redirect before it posts here', z.object({}))
  probe(): object {
    return {};
  }

  /** Galaxy leaves its credential out of this request, so on a closed shed a ticket may stand in for it. */
  @Post('get_required_repo_info_dict')
  @Access('open')
  @Does('How to install each of a list of changesets', z.object({ repo_info_dicts: z.array(z.string()).optional() }))
  @ApiConsumes('application/x-www-form-urlencoded')
  @ApiBody({ schema: jsonSchemaOf(RequiredForm) })
  async required(
    @TheCaller() caller: Caller | null,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<object> {
    await readForm(request, response);
    const { encoded_str: encoded } = validate(RequiredForm, request.body ?? {});
    if (encoded === '') return {};
    const pace = paceOf(response);
    const db = this.db.manager;
    const snapshots = await (!caller && this.tickets.areNeeded
      ? loadTicketed(db, pace, encoded, this.tickets)
      : loadRequired(db, pace, encoded));
    if (snapshots.length === 0) return {};
    const describe = async (snapshot: Snapshot): Promise<string> =>
      encode(await repoInfo(pace, this.settings.url, snapshot));
    const flags = await contentFlags(pace, snapshots);
    if (!pace.isCostly) return { ...flags, repo_info_dicts: await Promise.all(snapshots.map(describe)) };
    return { ...flags, repo_info_dicts: await pace.stream(snapshots, (batch) => Promise.all(batch.map(describe)), 1) };
  }

  @Get('previous_changeset_revisions')
  @Access('read')
  @AnswersText('A changeset and those that it updates in place, newest first')
  async previous(@ThePace() pace: Pace, @ValidQuery(PreviousQuery) query: PreviousQuery): Promise<string> {
    const history = await this.historyOf(pace, query);
    const release = query.from_tip ? history.tip : history.lookUp(query.changeset_revision);
    return listOf(release ? history.replacedBy(release) : []);
  }

  @Get('next_installable_changeset_revision')
  @Access('read')
  @AnswersText('The next changeset that can be installed, if any')
  async next(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<string> {
    const next = (await this.historyOf(pace, query)).next(query.changeset_revision);
    return listOf(next ? [next] : []);
  }

  @Get('updated_changeset_revisions')
  @Access('read')
  @AnswersText('The later changesets of its series, or else up to the next installable one; newest first')
  async updated(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<string> {
    return listOf((await this.historyOf(pace, query)).following(query.changeset_revision));
  }

  @Get('get_ctx_rev')
  @Access('read')
  @AnswersText("A changeset's position in the history, if it exists")
  async position(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<string> {
    const release = (await this.historyOf(pace, query)).lookUp(query.changeset_revision);
    return release ? String((await this.snapshotOf(pace, query)).number) : '';
  }

  @Get('get_changeset_revision_and_ctx_rev')
  @Access('read')
  @AnswersText('What to reinstall a changeset as, encoded: itself')
  async reinstall(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<string> {
    const snapshot = await this.snapshotOf(pace, query);
    const { changeset_revision, includes_datatypes, includes_workflows } = viewRevision(snapshot);
    return encode({
      changeset_revision,
      ctx_rev: String(snapshot.number),
      includes_data_managers: snapshot.revision.declarations.dataManagers.length > 0,
      includes_datatypes,
      includes_workflows,
      ...(await contentFlags(pace, [snapshot])),
    });
  }

  @Get('get_repository_dependencies')
  @Access('read')
  @Does('All that is installed with a changeset, encoded', z.string())
  async dependencies(@ValidQuery(ChangesetQuery) query: ChangesetQuery, @Res() response: Response): Promise<void> {
    const pace = paceOf(response);
    const map = await dependencyMap(pace, this.settings.url, await this.snapshotOf(pace, query));
    await sendText(response.type('json'), [`"${encodeUnlessEmpty(map)}"`]);
  }

  @Get('get_tool_dependencies')
  @Access('read')
  @AnswersText('The packages of its tool_dependencies.xml, encoded')
  async packages(@ThePace() pace: Pace, @ValidQuery(ChangesetQuery) query: ChangesetQuery): Promise<string> {
    return encodeUnlessEmpty(toolDependencies(await this.snapshotOf(pace, query)));
  }

  @Get('get_repository_type')
  @Access('read')
  @AnswersText('The type of a repository')
  async type(@ValidQuery(RepositoryQuery) query: RepositoryQuery): Promise<string> {
    return repositoryTypeOf((await findRepository(this.db.manager, query)).type);
  }

  @Get('status_for_installed_repository')
  @Access('read')
  @Does('Redirects to /api/repositories/updates/', undefined, 301)
  status(@Req() request: Request, @Res() response: Response): void {
    // The location is relative, so that it holds below a URL prefix too.
    response.redirect(301, `../api/repositories/updates/${new URL(request.originalUrl, this.settings.url).search}`);
  }

  private async historyOf(pace: Pace, query: RepositoryQuery): Promise<Changesets> {
    return Changesets.of(this.db.manager, pace, await findRepository(this.db.manager, query));
  }

  private async snapshotOf(pace: Pace, query: ChangesetQuery): Promise<Snapshot> {
    const { manager: db } = this.db;
    const snapshot = await lookUpSnapshot(db, pace, query, query.changeset_revision);
    if (!snapshot) throw noChangeset(await findRepository(db, query), query.changeset_revision);
    refuseQuarantined(snapshot.revision);
    return snapshot;
  }
}

function listOf(changesets: readonly { node: string }[]): string {
  return changesets.map(({ node }) => shortId(node)).join(',');
}

function encodeUnlessEmpty(value: object): string {
  return Object.keys(value).length > 0 ? encode(value) : '';
}
