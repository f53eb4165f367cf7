import { Module } from '@nestjs/common';
import { AboutModule } from './about/about.module.js';
import { AuditModule } from './audit/audit.module.js';
import { AuthModule } from './auth/auth.module.js';
import { GroupsModule } from './groups/groups.module.js';
import { InstallablesModule } from './installables/installables.module.js';
import { KeysModule } from './keys/keys.module.js';
import { PublishingModule } from './publishing/publishing.module.js';
import { ReviewsModule } from './reviews/reviews.module.js';
import { RevisionsModule } from './revisions/revisions.module.js';
import { SuitesModule } from './suites/suites.module.js';
import { TagsModule } from './tags/tags.module.js';
import { UsersModule } from './users/users.module.js';

/** The core is a working shed by itself. docs/architecture.md says how its modules build on each other. */
@Module({
  imports: [
    // The API's page lists routes in this order, and opens with those that describe the shed.
    AboutModule,
    UsersModule,
    GroupsModule,
    KeysModule,
    TagsModule,
    InstallablesModule,
    RevisionsModule,
    PublishingModule,
    SuitesModule,
    ReviewsModule,
    AuditModule,
    AuthModule,
  ],
})
export class RegistryModule {}
