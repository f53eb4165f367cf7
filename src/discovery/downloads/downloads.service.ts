import type { ServerResponse } from 'node:http';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { messageOf } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { onEachReply } from '../../platform/http/response-cache.js';
import { PUBLIC } from '../../registry/access/visibility.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { ArchivesService } from '../../registry/revisions/archives.service.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { Use } from './download-count.entity.js';
import type { DownloadsView } from './downloads.schemas.js';

const SAVE_EVERY_MS = 1000;
const TODAY = "(now() AT TIME ZONE 'UTC')::date";

/** Uses are counted in memory and saved once a second, so no download waits for a write. A crash loses that second. */
@Injectable()
export class DownloadsService implements OnModuleDestroy {
  private readonly unsaved: Record<Use, Map<number, number>> = {
    download: new Map(),
    citation: new Map(),
    environment: new Map(),
  };
  private readonly timer = setInterval(() => void this.save(), SAVE_EVERY_MS).unref();
  private saving = Promise.resolve();

  constructor(
    private readonly db: Database,
    archives: ArchivesService,
  ) {
    archives.onDownload((revision, response) => this.count(revision, response));
  }

  count(revision: Pick<Revision, 'id' | 'publishedAt'>, response: ServerResponse, kind: Use = 'download'): void {
    const { id } = revision;
    if (PUBLIC.has(revision)) onEachReply(response, () => this.add(kind, id, 1));
  }

  async statistics({ id }: Installable, recentDays: number): Promise<DownloadsView> {
    await this.save();
    const total = (kind: Use): string => `(SELECT coalesce(sum(count), 0)::float8 FROM counts WHERE kind = '${kind}')`;
    const [view] = await this.db.manager.query<[DownloadsView]>(
      `WITH counts AS (
         SELECT kind, day, count, version, published_at FROM download_counts JOIN revisions ON id = revision_id
         WHERE installable_id = $1
       )
       SELECT ${total('download')} AS total,
         to_json(ARRAY(SELECT json_build_object('count', sum(count), 'day', day) FROM counts
           WHERE kind = 'download' AND day > ${TODAY} - $2::int GROUP BY day ORDER BY day)) AS days,
         to_json(ARRAY(SELECT json_build_object('count', sum(count), 'version', version) FROM counts
           WHERE kind = 'download' GROUP BY version, published_at ORDER BY published_at DESC)) AS versions,
         ${total('citation')} AS citations, ${total('environment')} AS environments`,
      [id, recentDays],
    );
    return view;
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    await this.save();
  }

  private add(kind: Use, revisionId: number, count: number): void {
    const sum = (this.unsaved[kind].get(revisionId) ?? 0) + count;
    if (sum === 0) this.unsaved[kind].delete(revisionId);
    else this.unsaved[kind].set(revisionId, sum);
  }

  /** Saves what has been counted so far, so that a read which follows includes it. */
  save(): Promise<void> {
    return (this.saving = this.saving.then(async () => {
      for (const kind of Object.keys(this.unsaved) as Use[]) await this.saveAll(kind);
    }));
  }

  /** Saves the counts without waiting for a lock. Those of an installable that is being changed wait for next time. */
  private async saveAll(kind: Use): Promise<void> {
    const counts = [...this.unsaved[kind]];
    if (counts.length === 0) return;
    try {
      const saved = await this.db.manager.query<{ id: number; count: number }[]>(
        `WITH counts AS (
           SELECT id, installable_id, count FROM unnest($1::int[], $2::int[]) given (id, count) JOIN revisions USING (id)
         ), free AS (
           SELECT id FROM installables WHERE id IN (SELECT installable_id FROM counts) FOR NO KEY UPDATE SKIP LOCKED
         ), totals AS (
           UPDATE installables i SET downloads = downloads + added
           FROM (SELECT installable_id AS id, sum(count) AS added FROM counts GROUP BY 1) sums JOIN free USING (id)
           WHERE i.id = sums.id AND $3 = 'download'
         ), daily AS (
           INSERT INTO download_counts (revision_id, day, kind, count)
           SELECT id, ${TODAY}, $3, count FROM counts WHERE installable_id IN (TABLE free)
           ON CONFLICT (revision_id, day, kind) DO UPDATE SET count = download_counts.count + excluded.count
         )
         SELECT id, count FROM counts WHERE installable_id IN (TABLE free)`,
        [counts.map(([id]) => id), counts.map(([, count]) => count), kind],
      );
      for (const { id, count } of saved) this.add(kind, id, -count);
    } catch (error) {
      Logger.warn(`Download counts are not saved yet: ${messageOf(error)}`);
    }
  }
}
