import type { ServerResponse } from 'node:http';
import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { BlobStore } from '../../../platform/blobs/blob-store.js';
import { Database } from '../../../platform/database/database.js';
import { messageOf } from '../../../platform/errors/shed-error.js';
import type { Download } from '../../../platform/http/downloads.js';
import { onEachDelivery } from '../../../platform/http/response-cache.js';
import type { Installable } from '../../installables/installable.entities.js';
import { refuseQuarantined } from '../find-revision.js';
import type { Revision } from '../revision.entities.js';
import { DownloadCount, type Use } from './download-count.entity.js';
import type { DownloadsView } from './downloads.schemas.js';

const SAVE_EVERY_MS = 1000;
const TODAY = "(now() AT TIME ZONE 'UTC')::date";

/** Counts in memory and saves once a second, so a download waits for no write. A crash loses that second's counts. */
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
    private readonly blobs: BlobStore,
  ) {}

  /** It is counted when it is opened. */
  archiveOf(revision: Revision, response: ServerResponse): Download {
    const { installable, version, extension, sha256, size } = refuseQuarantined(revision);
    return {
      name: `${installable.name}-${version}${extension}`,
      sha256,
      size,
      open: async (range) => {
        const content = await this.blobs.open(sha256, range);
        // A download that is resumed has been counted.
        if (!range?.start) this.count(revision, response);
        return content;
      },
    };
  }

  count(
    { id, publishedAt }: Pick<Revision, 'id' | 'publishedAt'>,
    response: ServerResponse,
    kind: Use = 'download',
  ): void {
    if (publishedAt) onEachDelivery(response, () => this.add(kind, id, 1));
  }

  async statistics({ id }: Installable, recentDays: number): Promise<DownloadsView> {
    await this.save();
    const counts = this.db.manager
      .createQueryBuilder(DownloadCount, 'counts')
      .innerJoin('revisions', 'r', 'r.id = counts.revision_id AND r.installable_id = :id', { id })
      .select('sum(count)::float8', 'count');
    const uses = await counts.clone().addSelect('kind').groupBy('kind').getRawMany<{ kind: Use; count: number }>();
    const totalOf = (kind: Use): number => uses.find((use) => use.kind === kind)?.count ?? 0;
    counts.where("kind = 'download'");
    const versions = await counts
      .clone()
      .addSelect('r.version', 'version')
      .groupBy('r.id')
      .orderBy('r.published_at', 'DESC')
      .getRawMany<DownloadsView['versions'][number]>();
    const days = await counts
      .addSelect("to_char(day, 'YYYY-MM-DD')", 'day')
      .andWhere(`day > ${TODAY} - CAST(:recentDays AS integer)`, { recentDays })
      .groupBy('counts.day')
      .orderBy('counts.day')
      .getRawMany<DownloadsView['days'][number]>();
    return {
      total: totalOf('download'),
      days,
      versions,
      citations: totalOf('citation'),
      environments: totalOf('environment'),
    };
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

  private save(): Promise<void> {
    return (this.saving = this.saving.then(async () => {
      for (const kind of Object.keys(this.unsaved) as Use[]) await this.saveAll(kind);
    }));
  }

  /** One statement that waits for no lock: the counts of an installable that is being changed are left for next time. */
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
