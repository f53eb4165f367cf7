import { Module } from '@nestjs/common';
import { VocabulariesController } from './vocabularies.controller.js';
import { VocabulariesService } from './vocabularies.service.js';

@Module({ controllers: [VocabulariesController], providers: [VocabulariesService] })
export class VocabulariesModule {}
