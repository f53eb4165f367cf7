import { Controller, Ip, Post } from '@nestjs/common';
import { Addressed } from '../../feeds/mail/mail.schemas.js';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access } from '../../registry/access/access.decorators.js';
import { LinkSecret } from '../addresses/addresses.schemas.js';
import { Reset, ResetView } from './recovery.schemas.js';
import { RecoveryService } from './recovery.service.js';

@Controller('api/v1/password-resets')
export class RecoveryController {
  constructor(private readonly recovery: RecoveryService) {}

  @Post()
  @Access('open')
  @Does('Have a link mailed, if an account has verified this address. The reply is the same if none has')
  request(@ValidBody(Addressed) { email }: Addressed, @Ip() client: string): Promise<void> {
    return this.recovery.request(email, client);
  }

  @Post('preview')
  @Access('open')
  @Does("Show a link's account, and the tokens that a reset would leave. It changes nothing", ResetView)
  preview(@ValidBody(LinkSecret) { secret }: LinkSecret): Promise<ResetView> {
    return this.recovery.preview(secret);
  }

  @Post('confirmation')
  @Access('open')
  @Does("Use a link to set a new password. That ends the account's sessions, and starts none", ResetView)
  reset(@ValidBody(Reset) reset: Reset): Promise<ResetView> {
    return this.recovery.reset(reset);
  }
}
