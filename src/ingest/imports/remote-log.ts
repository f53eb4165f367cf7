/** An import checks its remote's transparency log as the command does, and remembers it in the database. */
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { EntityManager } from 'typeorm';
import { hasStatus } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { hostOf } from '../../formats/shed-url.js';
import { CheckedLog, LogFault, type LogRemote, noLogAt, type Sighting } from '../../formats/tlog/checked-log.js';
import { keepEvidence } from '../../formats/tlog/evidence.js';
import type { Remote } from '../../formats/toolshed/remote.js';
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
  workshop: Workshop,
  repository: RemoteRepository,
  existing: Installable | null,
): Promise<void> {
  const { db, remote } = workshop;
  const { owner, name, revisions, mayHaveLog = false } = repository;
  try {
    const earlier = await recall(db.manager, remote.url);
    const log = await CheckedLog.open(logRemoteOf(remote, mayHaveLog), () => earlier);
    if (!log) return;
    const here = await db.manager.query<{ version: string; node: string }[]>(
      'SELECT version, node FROM changesets c JOIN revisions r ON r.id = revision_id WHERE c.installable_id = $1',
      [existing?.id ?? 0],
    );
    const nodes = new Map(here.map(({ version, node }) => [version, node]));
    const fresh = revisions.flatMap((revision) => {
      const { changeset, original } = revision;
      if (!original || nodes.get(original.versioning.version)?.startsWith(changeset)) return [];
      return {
        revision,
        claim: { owner, name, version: original.versioning.version, sha256: original.sha256, changeset },
      };
    });
    const entries = await log.entriesOf(fresh.map(({ claim }) => claim));
    for (const [place, { revision, claim }] of fresh.entries()) {
      log.requireEntry(claim, entries[place]);
      revision.requireLogged = (hashes) => {
        try {
          log.requireEntry({ ...claim, ...hashes }, entries[place]);
        } catch (error) {
          throw explained(workshop, error);
        }
      };
    }
    repository.losses = (await log.losses()).filter((lost) => lost.owner === owner && lost.name === name);
    await db.manager.query(
      `INSERT INTO remote_logs AS seen (host, key, checkpoint, size) VALUES ($1, $2, $3, $4)
       ON CONFLICT (host) DO UPDATE SET checkpoint = $3, size = $4 WHERE seen.key = $2 AND seen.size < $4`,
      [keyOf(remote.url), log.view.key, log.view.checkpoint, log.size],
    );
  } catch (error) {
    throw explained(workshop, error);
  }
}

/** A mirror keeps only the message of a failure, so the way on and the evidence are part of that. */
function explained({ remote, settings }: Workshop, error: unknown): unknown {
  if (!(error instanceof LogFault)) return error;
  const folder = join(EVIDENCE_FOLDER, keepEvidence(join(settings.dataDir, EVIDENCE_FOLDER), error));
  const wayOn = error.isAcceptable
    ? ` This shed's operator can accept the change with \`shed admin accept-log ${remote.url}\`.`
    : '';
  return new ShedError(error.code, `${error.message}${wayOn} The evidence is in ${folder} in the data directory.`);
}

/** A shed that has moved must show the log that it showed at its old address. */
export async function moveRemoteLog(tx: EntityManager, from: string, to: string): Promise<void> {
  if (keyOf(from) === keyOf(to) || !(await tx.existsBy(RemoteLog, { host: keyOf(from) }))) return;
  await tx.delete(RemoteLog, { host: keyOf(to) });
  await tx.update(RemoteLog, { host: keyOf(from) }, { host: keyOf(to) });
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
  const lost = ((await log?.losses()) ?? []).map(formatName);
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

function logRemoteOf(remote: Remote, mayHaveLog: boolean): LogRemote {
  if (!mayHaveLog) return noLogAt(remote.url);
  const read: LogRemote['read'] = (path) =>
    remote.download(path, {}, buffer).catch((error: unknown) => {
      if (!hasStatus(error, 404)) throw error;
      return undefined;
    });
  return { url: remote.url, read };
}
