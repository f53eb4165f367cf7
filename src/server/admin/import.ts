import { LogWriter } from '../../feeds/log/log-writer.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sameShed } from '../../formats/shed-url.js';
import { waitForImportTurn } from '../../ingest/imports/import-turns.js';
import { Importer, type Reporter, type Selection } from '../../ingest/imports/importer.js';
import { RemoteMoved } from '../../ingest/imports/imports.events.js';
import { openReader } from '../../ingest/imports/readers/open-reader.js';
import { ImportRemote } from '../../ingest/imports/readers/remote.js';
import { moveRemoteLog } from '../../ingest/imports/remote-log.js';
import type { Outcome } from '../../ingest/imports/repository-import.js';
import { ImportServices, OPERATOR } from '../../ingest/imports/workshop.js';
import type { Environment } from '../../platform/config/settings.js';
import type { Database } from '../../platform/database/database.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { requireCurrentSchema, withStores } from './stores.js';

export interface ImportRequest extends Selection {
  url: string;
  concurrency: number;
  existingOwners: readonly string[];
  /** If the remote has moved, earlier imports from it used this URL. */
  movedFrom?: string;
}

export function importFrom(environment: Environment, request: ImportRequest, reporter: Reporter): Promise<Outcome[]> {
  const { url, concurrency, existingOwners, movedFrom } = request;

  return withStores(environment, 'existing', async ({ database: db, modules }) => {
    await requireCurrentSchema(db.manager);
    // A restored backup of an earlier release has no log until this, or a start, has begun it.
    await modules.get(LogWriter).catchUp();
    const services = modules.get(ImportServices);
    const remote = new ImportRemote(url, services.settings);
    return alone(db, url, async () => {
      const shedReader = await openReader(remote, { thorough: true });
      if (movedFrom) await noteMove(db, movedFrom, url);
      const workshop = Object.assign({ remote, existingOwners }, services);
      return new Importer(workshop, shedReader, concurrency).run(request, reporter);
    });
  });
}

/** Keeps a run that outlasts its schedule from being joined by the next. The lock ends with its connection. */
async function alone<Result>(db: Database, url: string, work: () => Promise<Result>): Promise<Result> {
  const runner = db.source.createQueryRunner();
  try {
    const [{ locked }] = await runner.manager.query<[{ locked: boolean }]>(
      'SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS locked',
      [`importing from ${new URL(url).host}`],
    );
    if (!locked) throw new ShedError('import-running', `Another process is importing from ${url}.`);
    await waitForImportTurn(runner.manager, url);
    return await work();
  } finally {
    await runner.release();
  }
}

async function noteMove(db: Database, from: string, to: string): Promise<void> {
  await db.write(OPERATOR, async (tx) => {
    await moveRemoteLog(tx, from, to);
    const origins = await tx.query<{ url: string | null }[]>('SELECT DISTINCT imported_from AS url FROM installables');
    for (const { url } of origins) {
      if (url === null || url === to || !sameShed(url, from)) continue;
      await tx.update(Installable, { importedFrom: url }, { importedFrom: to });
      RemoteMoved.emit(tx, OPERATOR, {}, { from: url, to });
    }
  });
}
