import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Signer } from '../../formats/tlog/checkpoint.js';
import {
  countAt,
  HASH_BYTES,
  type HashTile,
  type Tile,
  TILE_WIDTH,
  tileAt,
  writeBundle,
} from '../../formats/tlog/tiles.js';
import { Tree } from '../../formats/tlog/tree.js';
import { Database } from '../../platform/database/database.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { labelOf, lookUpRevisionIds } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { LogEntry } from './log.entities.js';
import type { EntryView, LogStatus, ProvenEntry } from './log.schemas.js';
import { LOG_SIZE, readHashes } from './stored-log.js';

@Injectable()
export class LogService {
  constructor(private readonly db: Database) {}

  async status(): Promise<LogStatus> {
    return (await this.signed()).status;
  }

  async tile(path: string): Promise<{ tile: Tile; bytes: Buffer }> {
    const tile = tileAt(path);
    const [{ size }] = await this.db.manager.query<[{ size: number }]>(`SELECT ${LOG_SIZE} AS size`);
    if (!tile || tile.index * TILE_WIDTH + tile.width > countAt(tile.level, size)) {
      throw new ShedError('not-found', `The log has ${size} entries, and no such tile.`);
    }
    const { level, index, width } = tile;
    if (level !== 'entries') return { tile, bytes: await this.hashes({ level, index, width }) };
    const rows = await this.db.manager.query<{ text: string }[]>(
      'SELECT text FROM log_entries WHERE number >= $1 AND number < $2 ORDER BY number',
      [index * TILE_WIDTH, index * TILE_WIDTH + width],
    );
    if (rows.length < width) throw damaged('lacks an entry');
    return { tile, bytes: writeBundle(rows.map(({ text }) => text)) };
  }

  async entryOf(revision: Revision): Promise<ProvenEntry> {
    const entry = await this.db.manager.findOneBy(LogEntry, { revisionId: revision.id });
    if (!entry)
      throw new ShedError('not-found', `${labelOf(revision)} is not in the log.`, [], 'Only a public revision is.');
    const { status, tree } = await this.signed();
    const proof = (await tree.proofOf(entry.number)).map((hash) => hash.toString('base64'));
    return { ...viewOf(entry), key: status.key, checkpoint: status.checkpoint, proof };
  }

  async announcements(page: PageQuery): Promise<Slice<EntryView>> {
    const [entries, total] = await this.db.manager.findAndCount(LogEntry, {
      where: { revisionId: IsNull() },
      order: { number: 'ASC' },
      skip: page.offset,
      take: page.limit,
    });
    return new Slice(entries.map(viewOf), total, page);
  }

  /** Everyone gets the answer of a stranger, because only what is public has an entry. */
  async find(pins: readonly string[]): Promise<(EntryView | null)[]> {
    const db = this.db.manager;
    const asked = pins.map((pin) => {
      const [owner = '', name = ''] = pin.slice(0, pin.indexOf('@')).toLowerCase().split('/');
      return { owner, name, selector: pin.slice(pin.indexOf('@') + 1) };
    });
    const installables = new Map((await lookUpInstallables(db, asked)).map((each) => [formatName(each), each]));
    const wanted = asked.flatMap((each, place) => {
      const installable = installables.get(formatName(each));
      return installable ? { installable, selector: each.selector, place } : [];
    });
    const rows = await db.query<(EntryView & { place: number })[]>(
      `SELECT place, number AS index, text FROM unnest($1::int[], $2::int[]) AS wanted (revision_id, place)
       JOIN log_entries USING (revision_id)`,
      [await lookUpRevisionIds(db, null, wanted), wanted.map(({ place }) => place)],
    );
    const found = pins.map((): EntryView | null => null);
    for (const { place, ...entry } of rows) found[place] = entry;
    return found;
  }

  /** The key and the size are read together, so that a key never signs the entry that ends its time. */
  private async signed(): Promise<{ status: LogStatus; tree: Tree }> {
    const [{ secret, size, announcements }] = await this.db.manager.query<
      [{ secret: string | null; size: number; announcements: number }]
    >(
      `SELECT (SELECT value FROM facts WHERE name = 'log-key') AS secret, ${LOG_SIZE} AS size,
         (SELECT count(*)::int FROM log_entries WHERE revision_id IS NULL) AS announcements`,
    );
    const signer = Signer.from(secret ?? '');
    if (!signer) throw damaged('has no key that can sign');
    const tree = new Tree(size, (tile) => this.hashes(tile));
    return { tree, status: { ...signer.sign({ size, root: await tree.root() }), size, announcements } };
  }

  private async hashes(tile: HashTile): Promise<Buffer> {
    const bytes = await readHashes(this.db.manager, tile);
    if (bytes.length !== tile.width * HASH_BYTES) throw damaged('lacks a hash');
    return bytes;
  }
}

function viewOf({ number, text }: LogEntry): EntryView {
  return { index: number, text };
}

function damaged(how: string): ShedError {
  return new ShedError('damaged-file', `The shed's transparency log ${how}.`);
}
