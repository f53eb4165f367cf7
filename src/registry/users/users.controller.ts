import { Controller, Get, Param, Patch, Post, Put } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheOwner } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { findOwner } from '../owners/owners.js';
import {
  AccountView,
  EmailChange,
  NewUser,
  OwnerSettings,
  OwnerView,
  ProfileView,
  StandingChange,
  UserQuery,
} from './users.schemas.js';
import { UsersService } from './users.service.js';

@Controller('api/v1')
export class UsersController {
  constructor(
    private readonly users: UsersService,
    private readonly db: Database,
  ) {}

  @Post('users')
  @Access('open')
  @Does('Sign up, or as a site admin create an account', AccountView, 201)
  signUp(@TheCaller() caller: Caller | null, @ValidBody(NewUser) user: NewUser): Promise<AccountView> {
    return this.users.signUp(caller, user);
  }

  @Get('users')
  @Access('site.admin')
  @Does('List accounts', pageOf(AccountView))
  list(@ValidQuery(UserQuery) query: UserQuery): Promise<Slice<AccountView>> {
    return this.users.list(query);
  }

  @Get('users/:user')
  @Access('read')
  @Does("Show a user's public profile", ProfileView)
  async profile(@TheOwner() user: string): Promise<ProfileView> {
    const { name, createdAt, groups } = await this.users.account(user);
    return { name, createdAt, groups };
  }

  @Patch('users/:user')
  @Access('site.admin')
  @Does('Disable, enable, promote or demote a user, or make them a moderator', AccountView)
  changeStanding(
    @TheCaller() caller: Caller,
    @TheOwner() user: string,
    @ValidBody(StandingChange) change: StandingChange,
  ): Promise<AccountView> {
    return this.users.changeStanding(caller, user, change);
  }

  @Put('users/:user/email')
  @Access('user.manage')
  @Does('Change an e-mail address', AccountView)
  changeEmail(
    @TheCaller() caller: Caller,
    @TheOwner() user: string,
    @ValidBody(EmailChange) change: EmailChange,
  ): Promise<AccountView> {
    return this.users.changeEmail(caller, user, change.email);
  }

  @Patch('users/:user/settings')
  @Access('user.manage')
  @Does('Change what a user requires of uploads', OwnerView)
  changeSettings(
    @TheCaller() caller: Caller,
    @TheOwner() user: string,
    @ValidBody(OwnerSettings) change: OwnerSettings,
  ): Promise<OwnerView> {
    return this.users.changeSettings(caller, user, change);
  }

  @Get('owners/:owner')
  @Access('read')
  @Does('Tell whether a name is a user or a group, and what it requires of uploads', OwnerView)
  owner(@Param('owner') name: string): Promise<OwnerView> {
    return findOwner(this.db.manager, name);
  }
}
