import { Controller, Get } from '@nestjs/common';
import { Does } from '../../platform/http/contract.js';
import { Access, TheCaller } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { UsersService } from '../users/users.service.js';
import { MeView } from './auth.schemas.js';
import { TokensService } from './tokens.service.js';

@Controller('api/v1/me')
export class MeController {
  constructor(
    private readonly users: UsersService,
    private readonly tokens: TokensService,
  ) {}

  @Get()
  @Access('signed-in')
  @Does('Show who the credential belongs to', MeView)
  async me(@TheCaller() caller: Caller): Promise<MeView> {
    return { ...(await this.users.account(caller.name)), token: await this.tokens.current(caller) };
  }
}
