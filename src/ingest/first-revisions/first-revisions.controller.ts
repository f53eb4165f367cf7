import { Controller, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Settings } from '../../platform/config/settings.js';
import { Form, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { PublishTargets } from '../../registry/installables/publish-targets.js';
import { Publishes, receiveUpload, UPLOAD_PARTS, withStatus } from '../../registry/publishing/publish.controller.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { PublishService } from '../../registry/publishing/publish.service.js';
import { SuitesService } from '../../registry/suites/suites.service.js';
import { FirstUploadFields, FirstUploadQuery, NewSuite } from './first-revisions.schemas.js';

/** These routes create an installable in the transaction of its first revision, so that a refusal leaves nothing. */
@Controller('api/v1')
export class FirstRevisionsController {
  constructor(
    private readonly targets: PublishTargets,
    private readonly publisher: PublishService,
    private readonly suites: SuitesService,
    private readonly scratch: Scratch,
    private readonly settings: Settings,
  ) {}

  @Post('uploads')
  @Publishes('Create an installable and upload its first revision, both or neither', 'installable.create')
  @Form(FirstUploadFields, UPLOAD_PARTS)
  async upload(
    @TheCaller() caller: Caller,
    @ValidQuery(FirstUploadQuery) name: FirstUploadQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Published> {
    // Whoever may not publish there is refused before the archive is read.
    const existing = await this.targets.lookUp(caller, name);
    return this.scratch.use(async (folder) => {
      const place = { folder, maxBytes: this.settings.limits.uploadBytes };
      const { installable, mustBeNew, ...upload } = await receiveUpload(response, place, FirstUploadFields);
      const target = existing && !mustBeNew ? existing : { ...installable, ...name, mustBeNew };
      return withStatus(response, await this.publisher.publish(caller, target, upload));
    });
  }

  @Post('suites')
  @Publishes('Create a suite and publish its first revision, both or neither', 'installable.create')
  async suite(
    @TheCaller() caller: Caller,
    @ValidBody(NewSuite) { owner, name, synopsis, description, tags, mustBeNew, ...revision }: NewSuite,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Published> {
    const planned = { owner, name, type: 'suite' as const, synopsis, description, tags, mustBeNew };
    const existing = await this.targets.lookUp(caller, planned);
    return withStatus(
      response,
      await this.suites.create(caller, existing && !mustBeNew ? existing : planned, revision),
    );
  }
}
