import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.js';
import { AuthController } from './auth.controller.js';
import { CredentialsService } from './credentials.service.js';
import { HandshakeService } from './oauth/handshake.service.js';
import { IdentitiesService } from './oauth/identities.service.js';
import { OAuthController } from './oauth/oauth.controller.js';
import { GitHubStrategy, GoogleStrategy } from './oauth/strategies.js';
import { PasswordsService } from './passwords.service.js';
import { SignerService } from './signer.service.js';
import { TokensController } from './tokens.controller.js';
import { TokensService } from './tokens.service.js';

@Module({
  controllers: [AuthController, OAuthController, TokensController],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    CredentialsService,
    PasswordsService,
    SignerService,
    TokensService,
    HandshakeService,
    IdentitiesService,
    GitHubStrategy,
    GoogleStrategy,
  ],
  exports: [CredentialsService, PasswordsService],
})
export class AuthModule {}
