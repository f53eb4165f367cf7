import { Module } from '@nestjs/common';
import { GroupKeysController, UserKeysController } from './keys.controller.js';
import { KeysService } from './keys.service.js';

@Module({ controllers: [UserKeysController, GroupKeysController], providers: [KeysService], exports: [KeysService] })
export class KeysModule {}
