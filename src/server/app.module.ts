import { Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR } from '@nestjs/core';
import { ChangesModule } from '../catalog/changes/changes.module.js';
import { GuidesModule } from '../catalog/guides/guides.module.js';
import { HistoryModule } from '../catalog/history/history.module.js';
import { ImportsModule } from '../catalog/imports/imports.module.js';
import { ListsModule } from '../catalog/lists/lists.module.js';
import { LocksModule } from '../catalog/locks/locks.module.js';
import { RecordsModule } from '../catalog/records/records.module.js';
import { ReviewsModule } from '../catalog/reviews/reviews.module.js';
import { SourcesModule } from '../catalog/sources/sources.module.js';
import { VocabulariesModule } from '../catalog/vocabularies/vocabularies.module.js';
import { WebhooksModule } from '../catalog/webhooks/webhooks.module.js';
import { PageInterceptor } from '../platform/http/pages.js';
import { ProblemFilter } from '../platform/http/problems.js';
import { AiidalabModule } from '../protocols/aiidalab/aiidalab.module.js';
import { ExportsModule } from '../protocols/exports/exports.module.js';
import { MercurialModule } from '../protocols/mercurial/mercurial.module.js';
import { OciModule } from '../protocols/oci/oci.module.js';
import { ToolinfoModule } from '../protocols/toolinfo/toolinfo.module.js';
import { ToolShedModule } from '../protocols/toolshed/toolshed.module.js';
import { TrsModule } from '../protocols/trs/trs.module.js';
import { AuditModule } from '../registry/audit/audit.module.js';
import { AuthModule } from '../registry/auth/auth.module.js';
import { GroupsModule } from '../registry/groups/groups.module.js';
import { InstallablesModule } from '../registry/installables/installables.module.js';
import { KeysModule } from '../registry/keys/keys.module.js';
import { RevisionsModule } from '../registry/revisions/revisions.module.js';
import { SearchModule } from '../registry/search/search.module.js';
import { SuitesModule } from '../registry/suites/suites.module.js';
import { TagsModule } from '../registry/tags/tags.module.js';
import { UsersModule } from '../registry/users/users.module.js';
import { AboutController } from './about.controller.js';
import { CommandController } from './command.controller.js';
import { MonitoringController } from './monitoring.controller.js';

@Module({
  imports: [
    AuthModule,
    UsersModule,
    GroupsModule,
    KeysModule,
    SearchModule,
    InstallablesModule,
    RevisionsModule,
    SuitesModule,
    TagsModule,
    AuditModule,
    MercurialModule,
    ToolShedModule,
    ExportsModule,
    TrsModule,
    OciModule,
    AiidalabModule,
    ToolinfoModule,
    ChangesModule,
    ImportsModule,
    LocksModule,
    RecordsModule,
    VocabulariesModule,
    HistoryModule,
    ListsModule,
    GuidesModule,
    SourcesModule,
    WebhooksModule,
    ReviewsModule,
  ],
  controllers: [AboutController, CommandController, MonitoringController],
  providers: [
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_INTERCEPTOR, useClass: PageInterceptor },
  ],
})
export class AppModule {}
