import { Module } from '@nestjs/common';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { InputRereader } from './input-rereader.js';

@Module({ imports: [PublishingModule], providers: [InputRereader] })
export class RereadingModule {}
