import { Module } from '@nestjs/common';
import { CorrectionsService } from './corrections.service.js';
import { EditsController } from './edits.controller.js';
import { EditsService } from './edits.service.js';

@Module({ controllers: [EditsController], providers: [EditsService, CorrectionsService] })
export class EditHistoryModule {}
