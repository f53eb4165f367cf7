/** Both formats of a lock carry views of logs, so that everyone who uses one compares it with what they are shown. */
import { z } from 'zod';
import { sameShed } from '../../formats/shed-url.js';
import { type Claim, labelOfClaim } from '../../formats/tlog/checked-log.js';
import { headOf } from '../../formats/tlog/checkpoint.js';

const LockedLog = z
  .object({ url: z.string(), key: z.string(), checkpoint: z.string() })
  .refine(headOf, 'must have a checkpoint that its key has signed');

/** A lock has no `logs` if none of its sheds shows one, or if an earlier release wrote it. */
export const lockedLogs = z.array(LockedLog).optional();

export type LockedLog = z.infer<typeof LockedLog>;

/** A seen lock is one that a command has read, in either format. */
export interface SeenLock {
  path: string;
  logs?: LockedLog[];
  revisions: readonly Claim[];
  /** A lock that is only to be replaced gives no revisions, so what it has of other sheds is dropped. */
  isReplaced?: boolean;
}

export function locksIn(
  files: readonly { path?: string; lock?: Omit<SeenLock, 'path'>; toolboxLock?: Omit<SeenLock, 'path'> }[],
): SeenLock[] {
  return files.flatMap(({ path = '', lock, toolboxLock = lock }) => (toolboxLock ? { ...toolboxLock, path } : []));
}

/** A log is a shed's if it was seen at one of the shed's URLs, or has its key. Any other is that of another shed. */
export function isLogOf(log: LockedLog, urls: readonly string[], key?: string): boolean {
  return log.key === key || urls.some((url) => sameShed(url, log.url));
}

/** Reports whether the lock has each of the revisions, by its version or by its changeset. */
export function covers(lock: SeenLock, revisions: readonly Claim[]): boolean {
  const labels = new Set(lock.revisions.map(labelOfClaim));
  return revisions.every(
    (each) => labels.has(labelOfClaim(each)) || labels.has(labelOfClaim({ ...each, version: undefined })),
  );
}

/** Gives a lock these logs, in an order that does not depend on the run. */
export function withLogs<Lock extends object>(lock: Lock, logs: readonly LockedLog[]): Lock & { logs?: LockedLog[] } {
  const distinct = new Map(logs.toReversed().map((log) => [log.url, log]));
  const sorted = [...distinct.values()].sort((left, right) => (left.url < right.url ? -1 : 1));
  return { ...lock, logs: sorted.length > 0 ? sorted : undefined };
}
