/** An import checks its remote's transparency log as the command does, and remembers it in the database. */
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { EntityManager } from 'typeorm';
import { hasStatus } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { hostOf } from '../../formats/shed-url.js';
import {
  CheckedLog,
  LogFault,
  type LogRemote,
  Numbered,
  parsed,
  type Sighting,
} from '../../formats/tlog/checked-log.js';
import { keepEvidence } from '../../formats/tlog/evidence.js';
import { path, type Remote } from '../../formats/toolshed/remote.js';
import type { Database } from '../../platform/database/database.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { RemoteLogAccepted } from './imports.events.js';
import type { RemoteRepository } from './readers/shed-reader.js';
import { RemoteLog } from './remote-log.entity.js';
import { OPERATOR, type Workshop } from './workshop.js';

export interface RemoteAcceptance {
  /** The key is null if the remote shows no log, and the change is null if the log had none. */
  key: string | null;
  change: string | null;
  /** The remote declares these revisions lost. */
  lost: string[];
}

const EVIDENCE_FOLDER = 'log-evidence';

/** Throws unless the log extends the one that was seen last, and has each revision that is not here yet. */
export async function checkRemoteLog(
  { db, remote, settings }: Workshop,
  { owner, name, revisions, mayHaveLog = false }: RemoteRepository,
  existing: Installable | null,
): Promise<void> {
  try {
    const earlier = await recall(db.manager, remote.url);
    const log = await CheckedLog.open(logRemoteOf(remote, mayHaveLog), () => earlier);
    if (!log) return;
    const here = await db.manager.query<{ version: string; node: string }[]>(
      'SELECT version, node FROM changesets c JOIN revisions r ON r.id = revision_id WHERE c.installable_id = $1',
      [existing?.id ?? 0],
    );
    const nodes = new Map(here.map(({ version, node }) => [version, node]));
    const claims = revisions.flatMap(({ changeset, original }) => {
      if (!original || nodes.get(original.versioning.version)?.startsWith(changeset)) return [];
      return { owner, name, version: original.versioning.version, sha256: original.sha256, changeset };
    });
    const entries = await log.entriesOf(claims);
    for (const [place, claim] of claims.entries()) log.requireEntry(claim, entries[place]);
    await db.manager.query(
      `INSERT INTO remote_logs AS seen (host, key, checkpoint, size) VALUES ($1, $2, $3, $4)
       ON CONFLICT (host) DO UPDATE SET checkpoint = $3, size = $4 WHERE seen.key = $2 AND seen.size < $4`,
      [keyOf(remote.url), log.view.key, log.view.checkpoint, log.size],
    );
  } catch (error) {
    if (!(error instanceof LogFault)) throw error;
    const folder = join(EVIDENCE_FOLDER, keepEvidence(join(settings.dataDir, EVIDENCE_FOLDER), error));
    // A mirror keeps only the message of a failure, so the way on is part of it.
    const wayOn = error.isAcceptable
      ? ` This shed's operator can accept the change with \`shed admin accept-log ${remote.url}\`.`
      : '';
    throw new ShedError(error.code, `${error.message}${wayOn} The evidence is in ${folder} in the data directory.`);
  }
}

export async function acceptRemoteLog(
  db: Database,
  remote: Remote,
  mayHaveLog: boolean,
  keys?: readonly string[],
): Promise<RemoteAcceptance> {
  const [earlier] = await recall(db.manager, remote.url);
  const log = await CheckedLog.open(logRemoteOf(remote, mayHaveLog), () => [], keys);
  const change = earlier && (log ? (await log.breakWith(earlier))?.message : `${remote.url} shows no log.`);
  const lost = ((await log?.notices()) ?? []).flatMap((entry) => (entry.kind === 'lost' ? formatName(entry) : []));
  const [host, key] = [keyOf(remote.url), log?.view.key ?? null];
  await db.write(OPERATOR, async (tx) => {
    if (log) await tx.upsert(RemoteLog, { host, ...log.view, size: log.size }, ['host']);
    else await tx.delete(RemoteLog, { host });
    if (change !== undefined) RemoteLogAccepted.emit(tx, OPERATOR, {}, { url: remote.url, key });
  });
  return { key, change: change ?? null, lost };
}

async function recall(db: EntityManager, url: string): Promise<Sighting[]> {
  const seen = await db.findBy(RemoteLog, { host: keyOf(url) });
  return seen.map(({ key, checkpoint }) => ({ key, checkpoint, source: "this shed's record" }));
}

function keyOf(url: string): string {
  return hostOf(url).toLowerCase();
}

/** A Tool Shed is not asked for a log, but it is refused in the place of a shed that had one. */
function logRemoteOf(remote: Remote, mayHaveLog: boolean): LogRemote {
  const read: LogRemote['read'] = async (route, query = {}) => {
    try {
      return mayHaveLog ? await remote.download(route, query, buffer) : undefined;
    } catch (error) {
      if (hasStatus(error, 404)) return undefined;
      throw error;
    }
  };
  const find: LogRemote['find'] = async (claims) => {
    const found = [];
    for (const { owner, name, version = '' } of claims) {
      found.push(
        parsed(Numbered, await read(path`/api/v1/installables/${owner}/${name}/revisions/${version}/log-entry`)) ??
          null,
      );
    }
    return found;
  };
  return { url: remote.url, read, find };
}
