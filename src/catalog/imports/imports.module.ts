import { Module } from '@nestjs/common';
import { HandOverController } from './hand-over.controller.js';

/** An import itself runs in `shed admin import`, outside the server. */
@Module({ controllers: [HandOverController] })
export class ImportsModule {}
