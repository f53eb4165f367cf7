import { Module } from '@nestjs/common';
import { RecordEdits } from './record-edits.js';
import { RecordsController } from './records.controller.js';
import { RecordsService } from './records.service.js';

@Module({ controllers: [RecordsController], providers: [RecordsService, RecordEdits] })
export class RecordsModule {}
