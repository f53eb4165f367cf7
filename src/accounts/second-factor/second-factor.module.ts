import { Module } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { UsersModule } from '../../registry/users/users.module.js';
import { SecondFactorRequirementsController } from './requirements.controller.js';
import { RequirementsService } from './requirements.service.js';
import { SecondFactorController } from './second-factor.controller.js';
import { SecondFactorService } from './second-factor.service.js';
import { Suspensions } from './suspensions.js';

@Module({
  imports: [AuthModule, UsersModule],
  controllers: [SecondFactorController, SecondFactorRequirementsController],
  providers: [SecondFactorService, RequirementsService, Suspensions],
  exports: [Suspensions],
})
export class SecondFactorModule {}
