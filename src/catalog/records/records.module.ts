import { Global, Module } from '@nestjs/common';
import { RecordKeeper } from '../../registry/installables/record.js';
import { RecordHistory } from './record-history.js';
import { RecordsController } from './records.controller.js';
import { RecordsService } from './records.service.js';

/** Global, so that the core finds the keeper without knowing of this module. */
@Global()
@Module({
  controllers: [RecordsController],
  providers: [RecordsService, { provide: RecordKeeper, useClass: RecordHistory }],
  exports: [RecordKeeper],
})
export class RecordsModule {}
