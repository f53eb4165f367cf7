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
    this.unsaved.set(revisionId, (this.unsaved.get(revisionId) ?? 0) + count);
  }

  private save(): Promise<void> {
    return (this.saving = this.saving.then(() => this.saveEach()));
  }

  /** A statement each, so that no lock on one installable is held while waiting for another. */
  private async saveEach(): Promise<void> {
    for (const revisionId of [...this.unsaved.keys()]) {
      const count = this.unsaved.get(revisionId) ?? 0;
      this.unsaved.delete(revisionId);
      try {
        await this.db.manager.query(
          `WITH daily AS (
             INSERT INTO download_counts (revision_id, day, count) VALUES ($1, ${TODAY}, $2)
             ON CONFLICT (revision_id, day) DO UPDATE SET count = download_counts.count + $2
           )
           UPDATE installables SET downloads = downloads + $2 WHERE id = (SELECT installable_id FROM revisions WHERE id = $1)`,
          [revisionId, count],
        );
      } catch (error) {
        this.add(revisionId, count);
        Logger.warn(`Download counts are not saved yet: ${messageOf(error)}`);
        return;
      }
    }
  }
}
