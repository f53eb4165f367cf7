import { Controller, Get, Patch, Post } from '@nestjs/common';
import { Addressed } from '../../feeds/mail/mail.schemas.js';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller, TheOwner } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { LinkSecret, MailboxChange, MailboxView } from './addresses.schemas.js';
import { MailboxesService } from './mailboxes.service.js';
import { VerificationService } from './verification.service.js';

@Controller('api/v1')
export class AddressesController {
  constructor(
    private readonly mailboxes: MailboxesService,
    private readonly verification: VerificationService,
  ) {}

  @Get('users/:user/mailbox')
  @Access('user.manage')
  @Does("Show whether a user's address is verified, and which notices they have turned off", MailboxView)
  view(@TheOwner() user: string): Promise<MailboxView> {
    return this.mailboxes.view(user);
  }

  @Patch('users/:user/mailbox')
  @Access('user.manage')
  @Does('Turn notices off or on', MailboxView)
  change(
    @TheCaller() caller: Caller,
    @TheOwner() user: string,
    @ValidBody(MailboxChange) change: MailboxChange,
  ): Promise<MailboxView> {
    return this.mailboxes.change(caller, user, change);
  }

  @Post('address-verifications')
  @Access('fresh-sign-in')
  @Does('Have a link mailed to an address, unless you have verified it already', MailboxView, 202)
  async request(@TheCaller() caller: Caller, @ValidBody(Addressed) { email }: Addressed): Promise<MailboxView> {
    await this.verification.request(caller, email);
    return this.mailboxes.view(caller.name);
  }

  @Post('address-verifications/confirmation')
  @Access('fresh-sign-in')
  @Does("Use that link, which makes its address your account's, verified", MailboxView)
  async confirm(@TheCaller() caller: Caller, @ValidBody(LinkSecret) { secret }: LinkSecret): Promise<MailboxView> {
    await this.verification.confirm(caller, secret);
    return this.mailboxes.view(caller.name);
  }
}
