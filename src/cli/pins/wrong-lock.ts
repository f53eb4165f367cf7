/** These functions make the errors about a lock of `shed install` name the user's file, and what it is instead. */
import { existsSync, statSync } from 'node:fs';
import { withOrigin } from '../../formats/galaxy/wanted.js';
import { failureFor, failureOf, hasCode, orFailure, RemoteError } from '../failures.js';
import { readWantedFile } from './wanted-files.js';

/** Runs work on the lock at `path`, and adds that path to what the shed says of the lock's revisions. */
export async function namingLock<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!hasCode(error, 'not-found', 'quarantined', 'lock-mismatch')) throw error;
    const failure = failureOf(error);
    throw new RemoteError({ ...failure, detail: withOrigin(failure.detail, { origin: path }) });
  }
}

/** Refuses a file that is of another kind, with what to do about that kind. A damaged lock passes. */
export async function refuseOtherKinds(path: string): Promise<void> {
  // A pipe can be read only once.
  if (existsSync(path) && !statSync(path).isFile() && !statSync(path).isDirectory()) return;
  const file = await orFailure(readWantedFile(path));
  if ('failure' in file) {
    const { code, detail } = file.failure;
    if (code === 'file-error') throw new RemoteError(file.failure);
    if (code === 'invalid-lock' || /(?<!\.ya?ml)\.lock$/i.test(path)) return;
    throw new RemoteError(failureFor({ code: 'invalid-lock', message: `${detail} It is no lock.` }));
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
