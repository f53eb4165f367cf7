import { Controller, Ip, Post } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access } from '../access/access.decorators.js';
import { PasswordsService } from '../users/passwords.service.js';
import { Login, SessionView } from './auth.schemas.js';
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
}
