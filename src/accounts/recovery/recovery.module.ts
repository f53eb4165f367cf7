import { Module } from '@nestjs/common';
import { MailModule } from '../../feeds/mail/mail.module.js';
import { RecoveryController } from './recovery.controller.js';
import { RecoveryService } from './recovery.service.js';

@Module({ imports: [MailModule], controllers: [RecoveryController], providers: [RecoveryService] })
export class RecoveryModule {}
