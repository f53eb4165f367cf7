import { Injectable } from '@nestjs/common';
import { changegroup } from '../../formats/mercurial/changegroup.js';
import { zlibStream } from '../../formats/mercurial/zlib-parts.js';
import { Database } from '../../platform/database/database.js';
import { FREE_WEIGHT, type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { DeltaStore } from './delta-store.js';
import { type Page, PAGE_BYTES, pageOf, type Span, type SpanEntry } from './span.js';
import { lengthOf } from './texts.js';

@Injectable()
export class BundleService {
  constructor(
    private readonly db: Database,
    private readonly deltas: DeltaStore,
  ) {}

  /**
   * Returns the span's compressed changegroup once the read may go ahead. It is whole if one query has given all of it,
   * and is otherwise made as fast as the client takes it.
   */
  async bundle(pace: Pace, span: Span): Promise<Buffer | AsyncIterable<Buffer>> {
    const page = await this.cheapPage(span);
    if (!page) await pace.hold(PAGE_BYTES, 'Download its archive.');
    const stream = zlibStream(changegroup(this.deltas.deltasOf(span, page)));
    if (!page?.entries.every(isReady)) return stream;
    const chunks: Buffer[] = [];
    for await (const chunk of stream) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** Returns the span's only page, unless the read is costly: that may have to wait, and must hold nothing meanwhile. */
  private async cheapPage(span: Span): Promise<Page | undefined> {
    const page = await pageOf(this.db.manager, span);
    const weight = page.entries.reduce((sum, entry) => sum + weightOf(entry), 0);
    return page.isLast && weight <= FREE_WEIGHT ? page : undefined;
  }
}

function isReady({ stored }: SpanEntry): boolean {
  return stored !== undefined && 'blocks' in stored;
}

function weightOf(entry: SpanEntry): number {
  if (isReady(entry)) return WEIGHTS.line;
  return WEIGHTS.record + (lengthOf(entry.text) + (entry.stored ? 0 : lengthOf(entry.base))) * WEIGHTS.storedByte;
}
