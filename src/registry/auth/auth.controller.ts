import { Controller, Ip, Post } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { PasswordsService } from '../users/passwords.service.js';
import { Login, Logout, SessionView } from './auth.schemas.js';
import { CredentialsService } from './credentials.service.js';

@Controller('api/v1/auth')
export class AuthController {
  constructor(
    private readonly passwords: PasswordsService,
    private readonly credentials: CredentialsService,
  ) {}

  @Post('login')
  @Access('open')
  @Does('Sign in with a password', SessionView)
  async login(@ValidBody(Login) { name, password, code }: Login, @Ip() address: string): Promise<SessionView> {
    return this.credentials.startSession(await this.passwords.check(name, password, address, code));
  }

  @Post('logout')
  @Access('self.manage')
  @Does('End the session that is sent, or all of yours')
  logout(@TheCaller() caller: Caller, @ValidBody(Logout) { everywhere }: Logout): Promise<void> {
    return this.credentials.signOut(caller, everywhere);
  }
}
