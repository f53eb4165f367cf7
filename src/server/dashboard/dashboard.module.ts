import { Module } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { DashboardController } from './dashboard.controller.js';
import { DashboardService } from './dashboard.service.js';

@Module({ imports: [AuthModule], controllers: [DashboardController], providers: [DashboardService] })
export class DashboardModule {}
