import { Module } from '@nestjs/common';
import { UpstreamModule } from '../../ingest/upstream/upstream.module.js';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { FetchOnRead } from './fetch-on-read.js';

@Module({ imports: [AuthModule, UpstreamModule], providers: [FetchOnRead] })
export class MirrorModule {}
