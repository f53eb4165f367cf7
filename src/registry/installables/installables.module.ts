import { Module } from '@nestjs/common';
import { GrantsService } from './grants.service.js';
import { InstallablesController } from './installables.controller.js';
import { InstallablesService } from './installables.service.js';
import { PublishTargets } from './publish-targets.js';

@Module({
  controllers: [InstallablesController],
  providers: [InstallablesService, GrantsService, PublishTargets],
  exports: [InstallablesService, GrantsService, PublishTargets],
})
export class InstallablesModule {}
