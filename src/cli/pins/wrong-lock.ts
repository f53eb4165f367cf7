import { statSync } from 'node:fs';
import { failureFor, orFailure, RemoteError } from '../failures.js';
import { readWantedFile } from './wanted-files.js';

/** Tells `shed install --lock` what a file is instead of its lock, and what to do with it. A damaged lock passes. */
export async function refuseOtherKinds(path: string): Promise<void> {
  const stats = statSync(path, { throwIfNoEntry: false });
  // A pipe can be read only once.
  if (stats && !stats.isFile() && !stats.isDirectory()) return;
  const file = await orFailure(readWantedFile(path));
  if ('failure' in file) {
    const { code, detail } = file.failure;
    if (code === 'file-error') throw new RemoteError(file.failure);
    if (code === 'invalid-tool-list' && !/\.lock$/i.test(path.replace(/\.ya?ml\.lock$/i, ''))) {
      throw new RemoteError(failureFor({ code: 'invalid-lock', message: `${path} is not a lock. ${detail}` }));
    }
    return;
  }
  if (file.lock) return;
  const [kind, advice] = file.toolboxLock
    ? ['has format 2, which is for `shed sync`', `Run \`shed sync ${path} --dest DIR\`.`]
    : [
        `is a ${file.entries ? 'tool list' : 'workflow'}`,
        `Run \`shed lock ${path}\`, and give this command the shed.lock that it writes.`,
      ];
  throw new RemoteError({ ...failureFor({ code: 'invalid-lock', message: `${path} ${kind}.` }), advice });
}
