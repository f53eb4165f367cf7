import { Controller, Get, Post } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { Addressed, MailQuery, MailView } from './mail.schemas.js';
import { MailService } from './mail.service.js';

@Controller('api/v1/mail')
export class MailController {
  constructor(private readonly mail: MailService) {}

  @Get()
  @Access('site.admin')
  @Does('List the mails that wait, and those of the last two weeks, without their text', pageOf(MailView))
  list(@ValidQuery(MailQuery) query: MailQuery): Promise<Slice<MailView>> {
    return this.mail.list(query);
  }

  @Post('test')
  @Access('site.admin')
  @Does('Send a test mail now, and fail if the SMTP server does not take it')
  sendTest(@TheCaller() caller: Caller, @ValidBody(Addressed) { email }: Addressed): Promise<void> {
    return this.mail.sendTest(caller, email);
  }
}
