import { Module } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { ChecksModule } from '../checks/checks.module.js';
import { AppsVisitor } from './aiidalab/apps-visitor.js';
import { GitVisitor } from './git/git-visitor.js';
import { ReleaseChecker } from './git/release-checker.js';
import { ReleasePublisher } from './git/release-publisher.js';
import { SourcesController } from './sources.controller.js';
import { SourcesService } from './sources.service.js';
import { ToolinfoVisitor } from './toolinfo/toolinfo-visitor.js';
import { VisitsService } from './visits.service.js';

@Module({
  imports: [AuthModule, InstallablesModule, PublishingModule, ChecksModule],
  controllers: [SourcesController],
  providers: [
    SourcesService,
    VisitsService,
    GitVisitor,
    ReleasePublisher,
    ReleaseChecker,
    AppsVisitor,
    ToolinfoVisitor,
  ],
})
export class SourcesModule {}
