import { Controller, Delete, Get, Header, Post } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access, TheCaller, TheOwner } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import {
  NewRecoveryCodes,
  Proof,
  Removed,
  SecondFactorView,
  SetupView,
  TurnedOff,
  TurnedOn,
  TurnOn,
} from './second-factor.schemas.js';
import { SecondFactorService } from './second-factor.service.js';

@Controller('api/v1')
export class SecondFactorController {
  constructor(private readonly factors: SecondFactorService) {}

  @Get('users/:user/second-factor')
  @Access('user.manage')
  @Does('Tell whether a user has a second factor, and which of their groups require one', SecondFactorView)
  show(@TheOwner() user: string): Promise<SecondFactorView> {
    return this.factors.view(user);
  }

  @Delete('users/:user/second-factor')
  @Access('site.admin')
  @Does("Remove someone else's second factor, which ends their sessions", Removed)
  remove(@TheCaller() caller: Caller, @TheOwner() user: string): Promise<Removed> {
    return this.factors.remove(caller, user);
  }

  @Post('me/second-factor/setup')
  @Access('fresh-sign-in')
  @Does('Make a secret for an authenticator app. Nothing is stored yet', SetupView)
  @Header('Cache-Control', 'no-store')
  setUp(@TheCaller() caller: Caller): SetupView {
    return this.factors.setUp(caller);
  }

  @Post('me/second-factor')
  @Access('fresh-sign-in')
  @Does('Turn your second factor on, or move it to another app. This ends your sessions', TurnedOn)
  @Header('Cache-Control', 'no-store')
  turnOn(@TheCaller() caller: Caller, @ValidBody(TurnOn) request: TurnOn): Promise<TurnedOn> {
    return this.factors.turnOn(caller, request);
  }

  @Post('me/second-factor/off')
  @Access('fresh-sign-in')
  @Does('Turn your second factor off. This ends your sessions', TurnedOff)
  @Header('Cache-Control', 'no-store')
  turnOff(@TheCaller() caller: Caller, @ValidBody(Proof) { code }: Proof): Promise<TurnedOff> {
    return this.factors.turnOff(caller, code);
  }

  @Post('me/second-factor/recovery-codes')
  @Access('fresh-sign-in')
  @Does('Replace all your recovery codes. This ends your sessions', NewRecoveryCodes)
  @Header('Cache-Control', 'no-store')
  renewRecoveryCodes(@TheCaller() caller: Caller, @ValidBody(Proof) { code }: Proof): Promise<NewRecoveryCodes> {
    return this.factors.renewRecoveryCodes(caller, code);
  }
}
