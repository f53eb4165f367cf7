import { Module } from '@nestjs/common';
import { GrantsService } from './grants.service.js';
import { InstallablesController } from './installables.controller.js';
import { InstallablesService } from './installables.service.js';

@Module({
  controllers: [InstallablesController],
  providers: [InstallablesService, GrantsService],
  exports: [InstallablesService, GrantsService],
})
export class InstallablesModule {}
