import { Injectable, Logger } from '@nestjs/common';
import pLimit from 'p-limit';
import { messageOf } from '../../formats/errors/shed-error.js';
import { type Delta, LOGS } from '../../formats/mercurial/changegroup.js';
import { deltaBytes, deltaLength, findHunks, replacing } from '../../formats/mercurial/delta.js';
import { type Deflated, deflated } from '../../formats/mercurial/zlib-parts.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { DamagedBlob } from '../../platform/blobs/verified.js';
import { Database } from '../../platform/database/database.js';
import { MIB } from '../../platform/http/pace.js';
import { deltaName, type Page, PAGE_BYTES, pageOf, type Span, type SpanEntry } from './span.js';
import { keyOf, type Prepared, readBody, writeBody } from './stored-delta.entity.js';
import { lengthOf, Texts } from './texts.js';

/** A delta that is ready to send copies its bytes, so there are limits for one, and for those of a changeset's files. */
const READY_BYTES = { each: MIB / 8, changeset: 2 * MIB };
/** Comparing texts of more than this size takes some tens of megabytes, so few are compared at once. */
const LARGE = { bytes: MIB, atOnce: 2 };
const SAVE_EVERY_MS = 200;

/** The store gives each entry of a span its delta. One that is missing or damaged is made, and kept for the next time. */
@Injectable()
export class DeltaStore {
  private readonly limitLarge = pLimit(LARGE.atOnce);
  /** Passes over the same history at the same time share the deltas that are being made or are not saved yet. */
  private readonly underWay = new Map<string, Promise<Prepared>>();

  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
  ) {}

  /** Yields a span's entries with their deltas. History never changes, so no transaction or connection is held. */
  async *deltasOf(span: Span, first?: Page): AsyncGenerator<[SpanEntry, Delta<Buffer | Deflated>]> {
    const texts = new Texts(this.db.manager, this.blobs);
    const unsaved = new Map<string, Buffer>();
    let [unsavedBytes, savedAt] = [0, performance.now()];
    let fileCounts: Map<number, number> | undefined;
    const make = async (entry: SpanEntry): Promise<Prepared> => {
      const files = entry.log === LOGS.file && (fileCounts ??= await this.countFiles(span)).get(entry.number);
      const delta = await this.make(entry, texts, Math.min(READY_BYTES.each, READY_BYTES.changeset / (files || 1)));
      const body = writeBody(deltaName(entry), delta);
      unsaved.set(deltaName(entry), body);
      unsavedBytes += body.length;
      return delta;
    };
    try {
      for await (const entries of this.pages(span, first)) {
        for (const entry of entries) {
          const delta = entry.stored ?? (await this.shared(entry, make));
          if (unsaved.size > 0 && (unsavedBytes > PAGE_BYTES || performance.now() - savedAt > SAVE_EVERY_MS)) {
            await this.save(unsaved);
            [unsavedBytes, savedAt] = [0, performance.now()];
          }
          if ('blocks' in delta) yield [entry, { length: delta.length, parts: [delta] }];
          else {
            const parts = deltaBytes(delta.hunks, texts.named(entry.text));
            yield [entry, { length: deltaLength(delta.hunks), parts }];
          }
        }
      }
    } finally {
      if (unsaved.size > 0) await this.save(unsaved);
    }
  }

  private async *pages(span: Span, first?: Page): AsyncGenerator<SpanEntry[]> {
    let page = first ?? (await pageOf(this.db.manager, span));
    yield page.entries;
    while (!page.isLast) {
      page = await pageOf(this.db.manager, span, page.entries.at(-1));
      yield page.entries;
    }
  }

  private async shared(entry: SpanEntry, make: (entry: SpanEntry) => Promise<Prepared>): Promise<Prepared> {
    const name = deltaName(entry);
    const making = this.underWay.get(name) ?? make(entry);
    this.underWay.set(name, making);
    try {
      return await making;
    } catch (error) {
      this.underWay.delete(name);
      if (!(error instanceof DamagedBlob) || entry.text.includes(error.sha256)) throw error;
      // A client that has the base can still get the new text whole. That is not kept, since the base may be mended.
      return { hunks: replacing(lengthOf(entry.base), lengthOf(entry.text)) };
    }
  }

  private make(entry: SpanEntry, texts: Texts, readyBytes: number): Promise<Prepared> {
    const isLarge = entry.base !== '' && lengthOf(entry.base) + lengthOf(entry.text) > LARGE.bytes;
    if (!isLarge) return prepare(entry, texts, readyBytes);
    return this.limitLarge(async () => {
      // Another pass may have saved the delta since this one read its page.
      const query = `SELECT body FROM deltas WHERE key = ${keyOf('$1::text')}`;
      const [row] = await this.db.manager.query<{ body: Buffer }[]>(query, [deltaName(entry)]);
      return readBody(deltaName(entry), row?.body ?? null) ?? prepare(entry, texts, readyBytes);
    });
  }

  private async countFiles({ installableId }: Span): Promise<Map<number, number>> {
    const rows = await this.db.manager.query<{ number: number; count: number }[]>(
      'SELECT number, count(*)::int FROM changeset_files WHERE installable_id = $1 GROUP BY number',
      [installableId],
    );
    return new Map(rows.map(({ number, count }) => [number, count]));
  }

  /** Saves the bodies and empties the map. A failure costs only the time to make them again, so it fails no clone. */
  private async save(bodies: Map<string, Buffer>): Promise<void> {
    // The names are in order, so that two instances which save the same rows cannot deadlock.
    const names = [...bodies.keys()].sort();
    try {
      await this.db.manager.query(
        `INSERT INTO deltas SELECT ${keyOf('name')}, body FROM unnest($1::text[], $2::bytea[]) given (name, body)
         ON CONFLICT (key) DO UPDATE SET body = excluded.body WHERE deltas.body <> excluded.body`,
        [names, names.map((name) => bodies.get(name))],
      );
    } catch (error) {
      Logger.warn(`Deltas for Mercurial were not saved: ${messageOf(error)}`);
    }
    for (const name of names) this.underWay.delete(name);
    bodies.clear();
  }
}

async function prepare(entry: SpanEntry, texts: Texts, readyBytes: number): Promise<Prepared> {
  const base = texts.named(entry.base);
  const text = texts.named(entry.text);
  const hunks = await findHunks(base, text, { wholeLines: entry.log === LOGS.manifest });
  if (deltaLength(hunks) > readyBytes) return { hunks };
  const bytes = Buffer.alloc(deltaLength(hunks));
  let filled = 0;
  for await (const piece of deltaBytes(hunks, text)) filled += piece.copy(bytes, filled);
  return deflated(bytes);
}
