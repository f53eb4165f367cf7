import { createWriteStream } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { openSpool, type UnpackedArchive } from '../../formats/archive/unpack.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { BlobSource } from '../../platform/blobs/blob-store.js';
import { Settings } from '../../platform/config/settings.js';
import { PACKAGE_ROOT } from '../../platform/package.js';
import { ProcessPool } from '../../platform/process-pool.js';
import { StartUp } from '../../platform/start-up.js';
import type { ReadResult, ReadTask } from './archive-reader.worker.js';

// The child process runs the built file, even when tests run this module from its source.
const SCRIPT = join(PACKAGE_ROOT, 'dist/src/registry/publishing/archive-reader.worker.js');
const ROOM_FOR_TWO_READERS = 1024 ** 3;

/** Unpacks and inspects archives outside the server's process, so that no upload can hold it up or exhaust it. */
@Injectable()
export class ArchiveReader implements OnModuleDestroy {
  private readonly pool: ProcessPool<ReadTask, ReadResult>;

  constructor(
    private readonly settings: Settings,
    startUp: StartUp,
  ) {
    const { SHED_READERS: size, SHED_MAX_READ_MIB: heapMib, SHED_MAX_READ_SECONDS: seconds } = settings.env;
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    const limits = { memory: `${heapMib} MiB of memory`, time: `${seconds} s` };
    this.pool = new ProcessPool({
      script: SCRIPT,
      size: size ?? (memory < ROOM_FOR_TWO_READERS ? 1 : 2),
      heapMib,
      seconds,
      exhausted: (resource) =>
        new ShedError(
          'archive-too-large',
          `Reading the archive takes more than ${limits[resource]}, which is the limit.`,
        ),
    });
    startUp.add(() => this.pool.warmUp());
  }

  onModuleDestroy(): Promise<void> {
    return this.pool.close();
  }

  /** Reads an archive, or rejects with all of its faults. Its files can be opened for as long as `folder` exists. */
  async read(
    archive: BlobSource,
    folder: string,
    { lenient = false, type }: Partial<Pick<ReadTask, 'lenient' | 'type'>> = {},
  ): Promise<Omit<ReadResult, 'index'> & { unpacked: UnpackedArchive }> {
    const [archivePath, spoolPath] = [archive.localPath ?? join(folder, 'archive'), join(folder, 'spool')];
    if (!archive.localPath) await pipeline(archive.open(), createWriteStream(archivePath));
    const limits = lenient ? this.settings.importLimits : this.settings.limits;
    const { index, ...found } = await this.pool.run({ archivePath, spoolPath, limits, lenient, type });
    return { ...found, unpacked: openSpool(spoolPath, index) };
  }
}
