import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { UsersModule } from '../users/users.module.js';
import { AccessGuard } from './access.guard.js';
import { AuthController } from './auth.controller.js';
import { BeforeRead } from './before-read.js';
import { CredentialsService } from './credentials.service.js';
import { MeController } from './me.controller.js';
import { PasswordChangeService } from './password-change.service.js';
import { PasswordController } from './password.controller.js';
import { SignerService } from './signer.service.js';
import { TokensController } from './tokens.controller.js';
import { TokensService } from './tokens.service.js';

@Module({
  imports: [UsersModule],
  controllers: [AuthController, MeController, PasswordController, TokensController],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    BeforeRead,
    CredentialsService,
    SignerService,
    PasswordChangeService,
    TokensService,
  ],
  exports: [BeforeRead, CredentialsService, SignerService, TokensService],
})
export class AuthModule {}
