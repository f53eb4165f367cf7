import { Module } from '@nestjs/common';
import { FirstAdmin } from './first-admin.js';
import { PasswordsService } from './passwords.service.js';
import { UsersController } from './users.controller.js';
import { UsersService } from './users.service.js';

@Module({
  controllers: [UsersController],
  providers: [UsersService, PasswordsService, FirstAdmin],
  exports: [UsersService, PasswordsService],
})
export class UsersModule {}
