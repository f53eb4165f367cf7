import { Module } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { ChecksModule } from '../checks/checks.module.js';
import { AppsVisitor } from './aiidalab/apps-visitor.js';
import { GitVisitor } from './git/git-visitor.js';
import { ReleaseChecker } from './git/release-checker.js';
import { ReleasePublisher } from './git/release-publisher.js';
import { RecordSourcesController } from './record-sources.controller.js';
import { RecordSourcesService } from './record-sources.js';
import { SourcesController } from './sources.controller.js';
import { SourcesService } from './sources.service.js';
import { ToolinfoVisitor } from './toolinfo/toolinfo-visitor.js';
import { VisitsService } from './visits.service.js';

@Module({
  imports: [AuthModule, InstallablesModule, PublishingModule, ChecksModule],
  controllers: [SourcesController, RecordSourcesController],
  providers: [
    SourcesService,
    VisitsService,
    GitVisitor,
    ReleasePublisher,
    ReleaseChecker,
    AppsVisitor,
    ToolinfoVisitor,
    RecordSourcesService,
  ],
  exports: [VisitsService],
})
export class SourcesModule {}
