import { Delete, Post, Put, Res } from '@nestjs/common';
import type { Response } from 'express';
import { guessType } from '../../../formats/inspect.js';
import { formatName } from '../../../formats/names.js';
import { blobOfFile } from '../../../platform/blobs/blob-store.js';
import { Scratch } from '../../../platform/blobs/scratch.js';
import { Settings } from '../../../platform/config/settings.js';
import { Database } from '../../../platform/database/database.js';
import { describeFinding, ShedError } from '../../../platform/errors/shed-error.js';
import { Does, Form, ValidBody } from '../../../platform/http/contract.js';
import { receiveForm } from '../../../platform/http/forms.js';
import { validate } from '../../../platform/http/validation.js';
import { Access, TheCaller, TheInstallable } from '../../../registry/auth/access.decorators.js';
import type { Caller } from '../../../registry/auth/caller.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import { viewInstallable } from '../../../registry/installables/installable-views.js';
import { InstallablesService } from '../../../registry/installables/installables.service.js';
import type { Published } from '../../../registry/revisions/publish/publish.schemas.js';
import { PublishService } from '../../../registry/revisions/publish/publish.service.js';
import { TagsService } from '../../../registry/tags/tags.service.js';
import { actingOwner } from '../accounts/users.controller.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';
import { detailRepository, repositoryTypeOf } from '../views.js';
import { changesAnything, translateMetadata } from './metadata.js';
import { NewRepository, RepositoryChange, SavedRepository, Uploaded, UploadFields } from './repositories.schemas.js';

const TYPES = {
  unrestricted: 'tool',
  repository_suite_definition: 'suite',
  tool_dependency_definition: 'package',
} as const;

@ToolShedRoutes('api/repositories')
export class ToolShedPublishingController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly scratch: Scratch,
    private readonly installables: InstallablesService,
    private readonly publisher: PublishService,
    private readonly tags: TagsService,
  ) {}

  @Post()
  @Access('installable.create')
  @Does("Create a repository for yourself, or with a group's token for the group", SavedRepository)
  async create(@TheCaller() caller: Caller, @ValidBody(NewRepository) given: NewRepository): Promise<SavedRepository> {
    const { fields, warnings } = await translateMetadata(given, this.tags);
    const identity = { owner: actingOwner(caller), name: given.name, type: TYPES[given.type] };
    const created = await this.installables.create(caller, { synopsis: '', ...fields, ...identity });
    return { ...detailRepository(created), warnings };
  }

  @Put(':installableId')
  @Access('installable.publish')
  @Does('Change the fields that are given', SavedRepository)
  async update(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(RepositoryChange) given: RepositoryChange,
  ): Promise<SavedRepository> {
    if (given.name && given.name.toLowerCase() !== installable.name) {
      throw new ShedError(
        'invalid-request',
        `name: ${formatName(installable)} cannot be renamed, or pins would break.`,
      );
    }
    if (given.type && given.type !== repositoryTypeOf(installable.type)) {
      throw new ShedError('invalid-request', `type: that of ${formatName(installable)} cannot be changed.`);
    }
    const { fields, warnings } = await translateMetadata(given, this.tags);
    const current = await viewInstallable(this.db.manager, installable);
    const saved = changesAnything(fields, current)
      ? await this.installables.update(caller, installable, fields)
      : current;
    return { ...detailRepository(saved), warnings };
  }

  @Post(':installableId/changeset_revision')
  @Access('installable.publish')
  @Does('Upload a public revision. One that changes nothing gets a 400, which Planemo counts as success', Uploaded)
  @Form(UploadFields, { file: 'Required. A tar file: plain, gzip or bzip2' })
  async upload(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Uploaded> {
    const published = await this.scratch.use(async (folder) => {
      const maxBytes = this.settings.limits.uploadBytes;
      const { fields, files } = await receiveForm(response, { folder, maxBytes, fileFields: ['file'] });
      if (!files.file) throw new ShedError('invalid-request', 'file: is required, as a file in a multipart form.');
      const { commit_message: message } = validate(UploadFields, { ...fields, ...response.req.query });
      return this.publisher.publish(caller, installable, {
        archive: await blobOfFile(files.file),
        message,
        public: true,
      });
    });
    // Planemo looks for exactly this text.
    if (published.outcome === 'unchanged') throw new ShedError('no-changes', 'No changes to repository.');
    await this.settleType(caller, installable, published);

    const { version, changeset, warnings } = published;
    const message = [`Published ${formatName(published)}.`, ...warnings.map(describeFinding)].join(' ');
    return { message, version, changeset_revision: changeset, warnings };
  }

  @Put(':installableId/deprecated')
  @Access('installable.withdraw')
  @Does('Deprecate a repository; it still installs')
  async deprecate(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<void> {
    if (installable.deprecationReason !== null) return;
    await this.installables.deprecate(caller, installable, { reason: 'No reason was given.' });
  }

  @Delete(':installableId/deprecated')
  @Access('installable.withdraw')
  @Does('End a deprecation')
  async undeprecate(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<void> {
    await this.installables.deprecate(caller, installable, null);
  }

  /** The Tool Shed calls tools, data managers and more `unrestricted`. The first upload tells them apart. */
  private async settleType(caller: Caller, installable: Installable, published: Published): Promise<void> {
    if (installable.type !== 'tool' || installable.tipId !== null) return;
    const type = guessType({
      tools: published.tools.map((summary) => ({ summary })),
      declarations: published,
      references: [],
    });
    if (type === 'tool' || repositoryTypeOf(type) !== 'unrestricted') return;
    await this.installables.update(caller, installable, { type });
  }
}
