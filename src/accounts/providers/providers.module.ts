import { Module } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { HandshakeService } from './handshake.service.js';
import { IdentitiesService } from './identities.service.js';
import { OAuthController } from './oauth.controller.js';
import { GitHubStrategy, GoogleStrategy } from './strategies.js';

@Module({
  imports: [AuthModule],
  controllers: [OAuthController],
  providers: [HandshakeService, IdentitiesService, GitHubStrategy, GoogleStrategy],
})
export class ProvidersModule {}
