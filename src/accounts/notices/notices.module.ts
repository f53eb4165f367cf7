import { Module } from '@nestjs/common';
import { MailModule } from '../../feeds/mail/mail.module.js';
import { SourcesModule } from '../../ingest/sources/sources.module.js';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { SecondFactorModule } from '../second-factor/second-factor.module.js';
import { AccountNotices } from './account-notices.js';
import { ExpiryNotices } from './expiry-notices.js';
import { Notifier } from './notifier.js';
import { WorkNotices } from './work-notices.js';

/** Without SHED_SMTP_URL none of these providers listens, so no write pays for them. */
@Module({
  imports: [AuthModule, MailModule, SecondFactorModule, SourcesModule],
  providers: [Notifier, AccountNotices, WorkNotices, ExpiryNotices],
})
export class NoticesModule {}
