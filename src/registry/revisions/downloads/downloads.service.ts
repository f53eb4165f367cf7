import type { ServerResponse } from 'node:http';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../../../platform/database/database.js';
import { messageOf } from '../../../platform/errors/shed-error.js';
import { onEachDelivery } from '../../../platform/http/response-cache.js';
import type { Installable } from '../../installables/installable.entities.js';
import type { Revision } from '../revision.entities.js';
import { DownloadCount } from './download-count.entity.js';
import type { DownloadsView } from './downloads.schemas.js';

const SAVE_EVERY_MS = 1000;
const TODAY = "(now() AT TIME ZONE 'UTC')::date";

/** Counts in memory and saves once a second, so a download waits for no write. A crash loses that second's counts. */
@Injectable()
export class DownloadsService implements OnModuleDestroy {
  private readonly unsaved = new Map<number, number>();
  private readonly timer = setInterval(() => void this.save(), SAVE_EVERY_MS).unref();
  private saving = Promise.resolve();

  constructor(private readonly db: Database) {}

  count({ id, publishedAt }: Pick<Revision, 'id' | 'publishedAt'>, response: ServerResponse): void {
    if (publishedAt) onEachDelivery(response, () => this.add(id, 1));
  }

  async statistics({ id }: Installable, recentDays: number): Promise<DownloadsView> {
    await this.save();
    const counts = this.db.manager
      .createQueryBuilder(DownloadCount, 'counts')
      .innerJoin('revisions', 'r', 'r.id = counts.revision_id AND r.installable_id = :id', { id })
      .select('sum(count)::float8', 'count');
    const versions = await counts
      .clone()
      .addSelect('r.version', 'version')
      .groupBy('r.id')
      .orderBy('r.published_at', 'DESC')
      .getRawMany<DownloadsView['versions'][number]>();
    const days = await counts
      .addSelect("to_char(day, 'YYYY-MM-DD')", 'day')
      .where(`day > ${TODAY} - CAST(:recentDays AS integer)`, { recentDays })
      .groupBy('counts.day')
      .orderBy('counts.day')
      .getRawMany<DownloadsView['days'][number]>();
    return { total: versions.reduce((sum, { count }) => sum + count, 0), days, versions };
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    await this.save();
  }

  private add(revisionId: number, count: number): void {
    const sum = (this.unsaved.get(revisionId) ?? 0) + count;
    if (sum === 0) this.unsaved.delete(revisionId);
    else this.unsaved.set(revisionId, sum);
  }

  private save(): Promise<void> {
    return (this.saving = this.saving.then(() => this.saveAll()));
  }

  /** One statement that waits for no lock: the counts of an installable that is being changed are left for next time. */
  private async saveAll(): Promise<void> {
    const counts = [...this.unsaved];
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
           WHERE i.id = sums.id
         ), daily AS (
           INSERT INTO download_counts (revision_id, day, count)
           SELECT id, ${TODAY}, count FROM counts WHERE installable_id IN (TABLE free)
           ON CONFLICT (revision_id, day) DO UPDATE SET count = download_counts.count + excluded.count
         )
         SELECT id, count FROM counts WHERE installable_id IN (TABLE free)`,
        [counts.map(([id]) => id), counts.map(([, count]) => count)],
      );
      for (const { id, count } of saved) this.add(id, -count);
    } catch (error) {
      Logger.warn(`Download counts are not saved yet: ${messageOf(error)}`);
    }
  }
}
