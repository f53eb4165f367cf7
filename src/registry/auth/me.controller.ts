import { Controller, Get } from '@nestjs/common';
import { Does } from '../../platform/http/contract.js';
import { Access, TheCaller } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { AccountView } from '../users/users.schemas.js';
import { UsersService } from '../users/users.service.js';
import { MeView } from './auth.schemas.js';
import { isService, type ServiceCaller } from './credentials.service.js';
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
    const account = isService(caller) ? standIn(caller) : await this.users.account(caller.name);
    return { ...account, token: await this.tokens.current(caller), suspendedIn: [...(caller.suspendedIn ?? [])] };
  }
}

/** A service has its owner's name, but learns nothing of that owner's account. */
function standIn({ name, token: { view, owners } }: ServiceCaller): AccountView {
  const groups = owners.map((owner) => ({ name: owner, role: 'member' as const }));
  const nothing = {
    email: null,
    siteAdmin: false,
    moderator: false,
    disabled: false,
    hasPassword: false,
    providers: [],
  };
  return { ...nothing, name, groups, createdAt: view.createdAt };
}
