import { Module } from '@nestjs/common';
import { MailModule } from '../../feeds/mail/mail.module.js';
import { AddressesController } from './addresses.controller.js';
import { MailboxesService } from './mailboxes.service.js';
import { VerificationService } from './verification.service.js';

@Module({
  imports: [MailModule],
  controllers: [AddressesController],
  providers: [MailboxesService, VerificationService],
})
export class AddressesModule {}
