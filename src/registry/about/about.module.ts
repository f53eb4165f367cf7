import { Module } from '@nestjs/common';
import { AboutController } from './about.controller.js';
import { MonitoringController } from './monitoring.controller.js';

@Module({ controllers: [AboutController, MonitoringController] })
export class AboutModule {}
