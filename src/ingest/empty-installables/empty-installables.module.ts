import { Module } from '@nestjs/common';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { EmptyInstallablesController } from './empty-installables.controller.js';
import { EmptyInstallablesService } from './empty-installables.service.js';

@Module({
  imports: [InstallablesModule],
  controllers: [EmptyInstallablesController],
  providers: [EmptyInstallablesService],
})
export class EmptyInstallablesModule {}
