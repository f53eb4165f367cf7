import { Module } from '@nestjs/common';
import { refuseWith } from '../../platform/http/problems.js';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { UsersModule } from '../../registry/users/users.module.js';
import { RateLimitPage } from './browser-filter.js';
import { ClaimedGroups } from './claimed-groups.js';
import { HandshakeService } from './handshake.service.js';
import { IdentitiesController } from './identities.controller.js';
import { IdentitiesService } from './identities.service.js';
import { OAuthController } from './oauth.controller.js';
import { PasswordsOff } from './passwords-off.js';
import { Providers } from './providers.js';
import { SignInsService } from './sign-ins.service.js';

refuseWith(new RateLimitPage(), /^\/api\/v1\/auth\//i);

@Module({
  imports: [AuthModule, UsersModule],
  controllers: [OAuthController, IdentitiesController],
  providers: [Providers, HandshakeService, SignInsService, IdentitiesService, ClaimedGroups, PasswordsOff],
})
export class ProvidersModule {}
