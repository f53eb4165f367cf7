import { IsNull, Not } from 'typeorm';
import { LogRecovery, type Losses } from '../../feeds/log/log-recovery.js';
import { sameShed } from '../../formats/shed-url.js';
import type { PinEntry } from '../../formats/tlog/entries.js';
import { ImportRemote } from '../../ingest/imports/readers/remote.js';
import { acceptRemoteLog, type RemoteAcceptance } from '../../ingest/imports/remote-log.js';
import { OPERATOR } from '../../ingest/imports/workshop.js';
import { MirroredRepository } from '../../ingest/upstream/mirror.entities.js';
import { UpstreamRemote } from '../../ingest/upstream/upstream-remote.js';
import { type Environment, Settings } from '../../platform/config/settings.js';
import { requireCurrentSchema, type Stores, withStores } from './stores.js';

export function restartLog(
  environment: Environment,
  reason: string,
  known: readonly PinEntry[],
  dryRun?: boolean,
): Promise<Losses & { key: string }> {
  return withShed(environment, ({ modules }) => modules.get(LogRecovery).restart(OPERATOR, reason, known, dryRun));
}

export function declareLost(environment: Environment, known: readonly PinEntry[], dryRun?: boolean): Promise<Losses> {
  return withShed(environment, ({ modules }) => modules.get(LogRecovery).declareLost(OPERATOR, known, dryRun));
}

/** The upstream is reached as the mirror reaches it, and any other shed as an import does. */
export function acceptLog(environment: Environment, url: string, keys?: readonly string[]): Promise<RemoteAcceptance> {
  return withShed(environment, async ({ database, modules }) => {
    const settings = modules.get(Settings);
    const { SHED_UPSTREAM: upstream = '' } = settings.env;
    const remote = sameShed(url, upstream)
      ? new UpstreamRemote(upstream, settings, new AbortController().signal)
      : new ImportRemote(url, settings);
    const about = await remote.about();
    if (about?.requireLogin) await remote.signIn();
    const accepted = await acceptRemoteLog(database, remote, about !== undefined, keys);
    // The mirror would otherwise go on refusing what has failed, for up to six hours.
    if (sameShed(url, upstream))
      await database.manager.update(MirroredRepository, { retryAt: Not(IsNull()) }, { retryAt: () => 'now()' });
    return accepted;
  });
}

function withShed<Result>(environment: Environment, work: (stores: Stores) => Promise<Result>): Promise<Result> {
  return withStores(environment, 'existing', async (stores) => {
    await requireCurrentSchema(stores.database.manager);
    return work(stores);
  });
}
