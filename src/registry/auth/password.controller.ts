import { Controller, Header, Ip, Post, Put } from '@nestjs/common';
import { Does, ListedAs, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller, TheOwner } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { PasswordChange, SignInChanged } from './auth.schemas.js';
import { PasswordChangeService } from './password-change.service.js';

@Controller('api/v1/users/:user/password')
@ListedAs('Users')
export class PasswordController {
  constructor(private readonly changes: PasswordChangeService) {}

  @Post()
  @Access('user.manage')
  @Does("Change or reset a password, which ends the user's sessions, and tell which tokens remain", SignInChanged)
  @Header('Cache-Control', 'no-store')
  setPassword(
    @TheCaller() caller: Caller,
    @TheOwner() user: string,
    @ValidBody(PasswordChange) change: PasswordChange,
    @Ip() address: string,
  ): Promise<SignInChanged> {
    return this.changes.change(caller, user, change, address);
  }

  @Put()
  @Access('user.manage')
  @Does('Change or reset a password as POST does, but with an empty reply')
  async changePassword(
    @TheCaller() caller: Caller,
    @TheOwner() user: string,
    @ValidBody(PasswordChange) change: PasswordChange,
    @Ip() address: string,
  ): Promise<void> {
    await this.changes.change(caller, user, change, address);
  }
}
