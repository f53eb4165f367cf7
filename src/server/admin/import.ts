import { Importer, type Listener, type Selection } from '../../catalog/imports/importer.js';
import type { Outcome } from '../../catalog/imports/repository-import.js';
import { openSource } from '../../catalog/imports/sources/open-source.js';
import { ImportRemote } from '../../catalog/imports/sources/remote.js';
import { OPERATOR } from '../../catalog/imports/workshop.js';
import { sameShed } from '../../formats/shed-url.js';
import { type Environment, Settings } from '../../platform/config/settings.js';
import type { Database } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../../registry/audit/audit-log.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { ArchiveReader } from '../../registry/revisions/publish/archive-reader.js';
import { requireCurrentSchema, withStores } from './stores.js';

export interface ImportRequest extends Selection {
  url: string;
  concurrency: number;
  existingOwners: readonly string[];
  /** The URL that earlier imports from this source used. */
  movedFrom?: string;
}

export function importFrom(environment: Environment, request: ImportRequest, listener: Listener): Promise<Outcome[]> {
  const { url, concurrency, existingOwners, movedFrom } = request;
  const settings = new Settings(environment);
  return withStores(environment, 'existing', async ({ database: db, blobs, scratch }) => {
    await requireCurrentSchema(db.manager);
    const [remote, reader] = [new ImportRemote(url, settings), new ArchiveReader(settings)];
    return alone(db, url, async () => {
      const source = await openSource(remote, (text) => listener.progress(text));
      if (movedFrom) await noteMove(db, movedFrom, url);
      const workshop = { settings, db, blobs, scratch, reader, remote, existingOwners };
      return new Importer(workshop, source, concurrency).run(request, listener);
    }).finally(() => reader.onModuleDestroy());
  });
}

/** A run that outlasts its schedule must not be joined by the next. The lock ends with its connection. */
async function alone<Result>(db: Database, url: string, work: () => Promise<Result>): Promise<Result> {
  const runner = db.source.createQueryRunner();
  try {
    const [{ locked }] = await runner.manager.query<[{ locked: boolean }]>(
      'SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS locked',
      [`importing from ${new URL(url).host}`],
    );
    if (!locked) throw new ShedError('import-running', `Another process is importing from ${url}.`);
    return await work();
  } finally {
    await runner.release();
  }
}

async function noteMove(db: Database, from: string, to: string): Promise<void> {
  await db.transaction(async (tx) => {
    const origins = await tx.query<{ url: string | null }[]>('SELECT DISTINCT imported_from AS url FROM installables');
    for (const { url } of origins) {
      if (url === null || !sameShed(url, from)) continue;
      await tx.update(Installable, { importedFrom: url }, { importedFrom: to });
      await audit(tx, OPERATOR, 'import.move', {}, { from: url, to });
    }
  });
}
