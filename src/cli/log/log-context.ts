/** A context says whose log a command checks, and against what. */
import type { LogRemote, Sighting } from '../../formats/tlog/checked-log.js';
import type { LogView } from '../../formats/tlog/checkpoint.js';
import type { Client } from '../client.js';
import type { Output } from '../output.js';
import { isLogOf, type SeenLock } from './locked-logs.js';

export interface LogContext {
  remote: LogRemote;
  output: Output;
  locks: readonly SeenLock[];
  /** The log must have one of these keys, if any are given. */
  keys?: readonly string[];
  /** A toolbox's lock knows the shed by this URL, whichever address reaches it. */
  publicUrl?: string;
  /** Only a caller with a credential can be given a private revision. */
  isSignedIn: boolean;
}

export function contextOf(
  { client, output }: { client: Client; output: Output },
  locks: readonly SeenLock[],
  keys: readonly string[] | undefined,
): LogContext {
  const remote: LogRemote = { url: client.url, read: (path) => client.bytesAt(path) };
  return { remote, output, locks, keys, isSignedIn: client.token !== undefined };
}

export function rememberedIn(view: LogView | undefined): Sighting[] {
  return view ? [{ ...view, source: "this machine's record" }] : [];
}

/** Returns the views of this shed's log that the locks carry. `key` is the one that the shed shows now. */
export function sightingsIn(context: LogContext, key: string | undefined): Sighting[] {
  return context.locks.flatMap(({ path, logs = [] }) =>
    logs.filter((log) => isLogOf(log, urlsOf(context), key)).map((log) => ({ ...log, source: path })),
  );
}

export function urlsOf({ publicUrl, remote }: LogContext): string[] {
  return [publicUrl ?? remote.url, remote.url];
}
