import { Delete, Post, Put, Res } from '@nestjs/common';
import type { Response } from 'express';
import { describeFinding, ShedError } from '../../../formats/errors/shed-error.js';
import { formatName } from '../../../formats/names.js';
import { blobOfFile } from '../../../platform/blobs/blob-store.js';
import { Scratch } from '../../../platform/blobs/scratch.js';
import { Settings } from '../../../platform/config/settings.js';
import { Does, Form, ValidBody } from '../../../platform/http/contract.js';
import { receiveForm } from '../../../platform/http/forms.js';
import { validate } from '../../../platform/http/validation.js';
import { Access, TheCaller, TheInstallable } from '../../../registry/access/access.decorators.js';
import { actingOwner, type Caller } from '../../../registry/access/caller.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import { InstallablesService } from '../../../registry/installables/installables.service.js';
import { PublishService } from '../../../registry/publishing/publish.service.js';
import { TagsService } from '../../../registry/tags/tags.service.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';
import { detailRepository, repositoryTypeOf } from '../views.js';
import { chooseType, translateMetadata } from './metadata.js';
import { NewRepository, RepositoryChange, SavedRepository, Uploaded, UploadFields } from './repositories.schemas.js';

const TYPES = {
  unrestricted: 'tool',
  repository_suite_definition: 'suite',
  tool_dependency_definition: 'package',
} as const;

@ToolShedRoutes('api/repositories')
export class ToolShedPublishingController {
  constructor(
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
    const saved = await this.installables.update(caller, installable, fields);
    return { ...detailRepository(saved), warnings };
  }

  @Post(':installableId/changeset_revision')
  @Access('installable.publish')
  @Does('Upload a public revision. One that changes nothing gets a 400, which Planemo counts as success', Uploaded)
  @Form(UploadFields, { file: 'Required. A tar file: plain, gzip, bzip2 or xz' })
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
        // Planemo updates the record after the upload, and never sends a licence.
        statement: { awaited: ['synopsis', 'homepage', 'sourceUrl'] },
        chooseType,
      });
    });
    // Planemo looks for exactly this text.
    if (published.outcome === 'unchanged') throw new ShedError('no-changes', 'No changes to repository.');

    const { version, changeset, warnings } = published;
    const message = [`Published ${formatName(published)}.`, ...warnings.map(describeFinding)].join(' ');
    return { message, version, changeset_revision: changeset, warnings };
  }

  @Put(':installableId/deprecated')
  @Access('installable.withdraw')
  @Does('Deprecate a repository; it still installs')
  async deprecate(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<void> {
    await this.installables.deprecateWithoutReason(caller, installable);
  }

  @Delete(':installableId/deprecated')
  @Access('installable.withdraw')
  @Does('End a deprecation')
  async undeprecate(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<void> {
    await this.installables.deprecate(caller, installable, null);
  }
}
