import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';

/** A new empty folder, which is removed when the run ends. */
export function tempFolder(): string {
  return mkdtempSync(join(process.env.TEST_FOLDER!, 'f-'));
}
