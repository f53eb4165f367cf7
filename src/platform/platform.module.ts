import { join } from 'node:path';
import { type DynamicModule, Module } from '@nestjs/common';
import { BlobStore } from './blobs/blob-store.js';
import { openBlobStore } from './blobs/open-blob-store.js';
import { Scratch } from './blobs/scratch.js';
import { Settings } from './config/settings.js';
import { Database } from './database/database.js';
import { announceWrite } from './database/write-watcher.js';
import { JobRunner } from './jobs/job-runner.js';
import { Metrics } from './monitoring/metrics.js';
import { StartUp } from './start-up.js';

/** Offers the settings, database, metrics, scratch folders, blob store, start-up and job runner to every module. */
@Module({})
export class PlatformModule {
  static async with(settings: Settings, database: Database): Promise<DynamicModule> {
    const scratch = await Scratch.open(join(settings.dataDir, 'tmp'));
    const blobs = await openBlobStore(settings, scratch);
    // Every process announces its writes, because other instances have caches even if this one has none.
    database.events.onAny(announceWrite);
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: Database, useValue: database },
      { provide: Metrics, useValue: new Metrics() },
      { provide: Scratch, useValue: scratch },
      { provide: BlobStore, useValue: blobs },
      { provide: StartUp, useValue: new StartUp() },
      { provide: JobRunner, useValue: new JobRunner(database.url) },
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }
}
