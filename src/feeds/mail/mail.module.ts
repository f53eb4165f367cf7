import { Module } from '@nestjs/common';
import { MailController } from './mail.controller.js';
import { MailService } from './mail.service.js';
import { Outbox } from './outbox.js';
import { Smtp } from './smtp.js';

@Module({ controllers: [MailController], providers: [Smtp, Outbox, MailService], exports: [Smtp, Outbox] })
export class MailModule {}
