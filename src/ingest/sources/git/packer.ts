import { join } from 'node:path';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { PACKAGE_ROOT } from '../../../platform/package.js';
import { ProcessPool } from '../../../platform/process-pool.js';
import type { Visit } from '../visit.js';
import type { PackResult, PackTask } from './packer.worker.js';

const SCRIPT = join(PACKAGE_ROOT, 'dist/src/ingest/sources/git/packer.worker.js');
/** A commit may hold many packages, each of which is read as an upload is. */
const UPLOADS_WORTH = 10;

/** A packer packs a checked-out commit as `shed publish --recursive` would. */
export type Packer = ProcessPool<PackTask, PackResult>;

/** Lends `work` a packer, whose process starts on first use and ends with `work`, so that an idle shed has none. */
export async function withPacker(visit: Visit, work: (packer: Packer) => Promise<void>): Promise<void> {
  const { SHED_MAX_READ_MIB: heapMib, SHED_MAX_READ_SECONDS: seconds } = visit.settings.env;
  const packer: Packer = new ProcessPool({
    script: SCRIPT,
    size: 1,
    heapMib,
    seconds: seconds * UPLOADS_WORTH,
    exhausted: (resource) =>
      new ShedError('source-too-large', `Packing the commit takes too much ${resource}. Name a subdirectory.`),
  });
  const end = (): void => void packer.close();
  visit.signal.addEventListener('abort', end);
  try {
    await work(packer);
  } finally {
    visit.signal.removeEventListener('abort', end);
    await packer.close();
  }
}
