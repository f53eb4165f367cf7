import { Controller, Delete, Get, Put, Res } from '@nestjs/common';
import type { Response } from 'express';
import { ShedError } from '../../formats/errors/shed-error.js';
import { blobOfFile } from '../../platform/blobs/blob-store.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Does, Form, ValidQuery } from '../../platform/http/contract.js';
import { receiveForm } from '../../platform/http/forms.js';
import { validate } from '../../platform/http/validation.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { GuideQuery, GuidesView, LoadFields, LoadReport } from './guides.schemas.js';
import { GuidesService, MAX_GUIDE_MIB } from './guides.service.js';

@Controller('api/v1/guides')
export class GuidesController {
  constructor(
    private readonly guides: GuidesService,
    private readonly scratch: Scratch,
  ) {}

  @Get()
  @Access('read')
  @Does("Show the site's guides, in one language", GuidesView)
  show(@ValidQuery(GuideQuery) { language }: GuideQuery): Promise<GuidesView> {
    return this.guides.show(language.split(',').map((each) => each.trim()));
  }

  @Put()
  @Access('site.admin')
  @Form(LoadFields, { archive: 'A tar file of the folder that holds categories/, documents/, pages/ and locale/' })
  @Does('Replace the guides. If any file is bad, the old ones stay', LoadReport)
  load(@TheCaller() caller: Caller, @Res({ passthrough: true }) response: Response): Promise<LoadReport> {
    return this.scratch.use(async (folder) => {
      const maxBytes = MAX_GUIDE_MIB * 1024 * 1024;
      const { fields, files } = await receiveForm(response, { folder, fileFields: ['archive'], maxBytes });
      const { dryRun } = validate(LoadFields, fields);
      if (!files.archive)
        throw new ShedError('invalid-request', 'archive: is required, as a file of a multipart form.');
      return this.guides.load(caller, await blobOfFile(files.archive), folder, dryRun);
    });
  }

  @Delete()
  @Access('site.admin')
  @Does('Take the guides down')
  remove(@TheCaller() caller: Caller): Promise<void> {
    return this.guides.remove(caller);
  }
}
