import { Module } from '@nestjs/common';
import { InstallablesModule } from '../installables/installables.module.js';
import { ArchiveReader } from './archive-reader.js';
import { ChangesetWriter } from './changeset-writer.js';
import { PublishSequence } from './publish-sequence.js';
import { PublishController } from './publish.controller.js';
import { PublishService } from './publish.service.js';

@Module({
  imports: [InstallablesModule],
  controllers: [PublishController],
  providers: [ArchiveReader, ChangesetWriter, PublishSequence, PublishService],
  exports: [ArchiveReader, PublishSequence, PublishService],
})
export class PublishingModule {}
