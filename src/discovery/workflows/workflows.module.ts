import { Module } from '@nestjs/common';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { WorkflowRecorder } from './workflow-recorder.js';
import { WorkflowsController } from './workflows.controller.js';
import { WorkflowsService } from './workflows.service.js';

@Module({
  imports: [PublishingModule],
  controllers: [WorkflowsController],
  providers: [WorkflowRecorder, WorkflowsService],
})
export class WorkflowsModule {}
