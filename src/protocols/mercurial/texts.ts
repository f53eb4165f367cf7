/** A text's name says how long it is and where its bytes are. No name ever comes to stand for other bytes. */
import type { EntityManager } from 'typeorm';
import type { Text } from '../../formats/mercurial/delta.js';
import type { BlobStore } from '../../platform/blobs/blob-store.js';
import { MIB } from '../../platform/http/pace.js';

const SMALL_BYTES = MIB / 4;
// A changeset or a manifest can list every path, so each may take megabytes.
const BYTES_PER_QUERY = MIB;

/** This SQL names the text of a row of `changeset_files`. */
export const FILE_TEXT_NAME = "concat_ws(':', length(metadata) + size, 'file', sha256, encode(metadata, 'hex'))";

/** Returns SQL that names a text in a row of `changesets`. */
export function rowTextName(column: 'text' | 'manifest'): string {
  return `concat_ws(':', length(${column}), '${column}', installable_id, number)`;
}

export function lengthOf(name: string): number {
  return name === '' ? 0 : Number.parseInt(name);
}

/** Texts reads the history's texts by their names, for one pass over a span. */
export class Texts {
  /** The last small text is kept, because it is read again for its delta's bytes, and as the next entry's base. */
  private last?: { name: string; chunks: Buffer[] };

  constructor(
    private readonly db: EntityManager,
    private readonly blobs: BlobStore,
  ) {}

  named(name: string): Text {
    const length = lengthOf(name);
    return { length, open: () => (length > SMALL_BYTES ? this.read(name) : this.readSmall(name)) };
  }

  private async *readSmall(name: string): AsyncGenerator<Buffer> {
    if (this.last?.name !== name) {
      const chunks: Buffer[] = [];
      for await (const chunk of this.read(name)) chunks.push(chunk);
      this.last = { name, chunks };
    }
    yield* this.last.chunks;
  }

  private async *read(name: string): AsyncGenerator<Buffer> {
    const [, kind, ...place] = name.split(':');
    if (kind === 'file') {
      const [sha256 = '', metadata = ''] = place;
      yield Buffer.from(metadata, 'hex');
      yield* this.blobs.stream(sha256) as AsyncIterable<Buffer>;
      return;
    }
    for (let start = 0; start < lengthOf(name); start += BYTES_PER_QUERY) {
      const [{ bytes }] = await this.db.query<[{ bytes: Buffer }]>(
        `SELECT substr(${kind === 'text' ? 'text' : 'manifest'}, $3, ${BYTES_PER_QUERY}) AS bytes
         FROM changesets WHERE installable_id = $1 AND number = $2`,
        [...place, start + 1],
      );
      yield bytes;
    }
  }
}
