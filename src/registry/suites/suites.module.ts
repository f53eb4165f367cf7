import { Module } from '@nestjs/common';
import { RevisionsModule } from '../revisions/revisions.module.js';
import { SuitesController } from './suites.controller.js';
import { SuitesService } from './suites.service.js';

@Module({
  imports: [RevisionsModule],
  controllers: [SuitesController],
  providers: [SuitesService],
  exports: [SuitesService],
})
export class SuitesModule {}
