import { Module } from '@nestjs/common';
import { AddressesModule } from '../accounts/addresses/addresses.module.js';
import { NoticesModule } from '../accounts/notices/notices.module.js';
import { RecoveryModule } from '../accounts/recovery/recovery.module.js';
import { ProvidersModule } from '../accounts/providers/providers.module.js';
import { SecondFactorModule } from '../accounts/second-factor/second-factor.module.js';
import { AnnotationsModule } from '../community/annotations/annotations.module.js';
import { EditHistoryModule } from '../community/edit-history/edit-history.module.js';
import { GuidesModule } from '../community/guides/guides.module.js';
import { ListsModule } from '../community/lists/lists.module.js';
import { QuotasModule } from '../community/quotas/quotas.module.js';
import { RecordsModule } from '../community/records/records.module.js';
import { VocabulariesModule } from '../community/vocabularies/vocabularies.module.js';
import { CompareModule } from '../discovery/compare/compare.module.js';
import { DownloadsModule } from '../discovery/downloads/downloads.module.js';
import { LocksModule } from '../discovery/locks/locks.module.js';
import { RelatedModule } from '../discovery/related/related.module.js';
import { SearchModule } from '../discovery/search/search.module.js';
import { WorkflowsModule } from '../discovery/workflows/workflows.module.js';
import { ChangesModule } from '../feeds/changes/changes.module.js';
import { LogModule } from '../feeds/log/log.module.js';
import { MailModule } from '../feeds/mail/mail.module.js';
import { WebhooksModule } from '../feeds/webhooks/webhooks.module.js';
import { ChecksModule } from '../ingest/checks/checks.module.js';
import { EmptyInstallablesModule } from '../ingest/empty-installables/empty-installables.module.js';
import { FirstRevisionsModule } from '../ingest/first-revisions/first-revisions.module.js';
import { ImportsModule } from '../ingest/imports/imports.module.js';
import { RereadingModule } from '../ingest/rereading/rereading.module.js';
import { SourcesModule } from '../ingest/sources/sources.module.js';
import { TrustedPublishersModule } from '../ingest/trusted-publishers/trusted-publishers.module.js';
import { AiidalabModule } from '../protocols/aiidalab/aiidalab.module.js';
import { CrawlersModule } from '../protocols/crawlers/crawlers.module.js';
import { ExportsModule } from '../protocols/exports/exports.module.js';
import { MercurialModule } from '../protocols/mercurial/mercurial.module.js';
import { MirrorModule } from '../protocols/mirror/mirror.module.js';
import { OciModule } from '../protocols/oci/oci.module.js';
import { ToolinfoModule } from '../protocols/toolinfo/toolinfo.module.js';
import { ToolShedModule } from '../protocols/toolshed/toolshed.module.js';
import { TrsModule } from '../protocols/trs/trs.module.js';
import { RegistryModule } from '../registry/registry.module.js';
import { CommandController } from './command.controller.js';
import { DashboardModule } from './dashboard/dashboard.module.js';
import { Sweeper } from './unused-blobs/sweeper.js';

/** The whole shed is the core and the modules around it, none of which the core knows. */
@Module({
  imports: [
    RegistryModule,
    ProvidersModule,
    SecondFactorModule,
    AnnotationsModule,
    RecordsModule,
    VocabulariesModule,
    EditHistoryModule,
    ListsModule,
    GuidesModule,
    QuotasModule,
    SearchModule,
    DownloadsModule,
    CompareModule,
    RelatedModule,
    LocksModule,
    WorkflowsModule,
    ChangesModule,
    LogModule,
    WebhooksModule,
    MailModule,
    AddressesModule,
    RecoveryModule,
    NoticesModule,
    ChecksModule,
    FirstRevisionsModule,
    EmptyInstallablesModule,
    ImportsModule,
    RereadingModule,
    SourcesModule,
    TrustedPublishersModule,
    DashboardModule,
    MercurialModule,
    ToolShedModule,
    MirrorModule,
    ExportsModule,
    TrsModule,
    OciModule,
    AiidalabModule,
    ToolinfoModule,
    CrawlersModule,
  ],
  controllers: [CommandController],
  providers: [Sweeper],
})
export class AppModule {}
