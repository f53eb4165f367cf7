import { Controller, Get } from '@nestjs/common';
import { Does } from '../../platform/http/contract.js';
import { Access, TheCaller } from '../auth/access.decorators.js';
import type { Caller } from '../auth/caller.js';
import { viewToken } from '../auth/tokens.service.js';
import { MeView } from './users.schemas.js';
import { UsersService } from './users.service.js';

@Controller('api/v1/me')
export class MeController {
  constructor(private readonly users: UsersService) {}

  @Get()
  @Access('signed-in')
  @Does('Show who the credential belongs to', MeView)
  async me(@TheCaller() caller: Caller): Promise<MeView> {
    return { ...(await this.users.account(caller.name)), token: caller.token && viewToken(caller.token) };
  }
}
