import { Injectable } from '@nestjs/common';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import type { Pace } from '../../platform/http/pace.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { PUBLIC } from '../../registry/access/visibility.js';
import type { CsvQuery, InstallableDownloads, OwnerDownloads, Span } from './downloads.schemas.js';
import { DownloadsService } from './downloads.service.js';
import type { Table } from './write-csv.js';

type Period = OwnerDownloads['periods'][number];

const ADVICE = 'Choose fewer dates, or longer periods.';

// Each query takes the owner as $1, and the span as $2 and $3. One with periods takes their length as $4.
const COUNTS = `SELECT i.id, day, count FROM installables i
  JOIN revisions r ON r.installable_id = i.id JOIN download_counts c ON c.revision_id = r.id
  WHERE i.owner = $1 AND c.kind = 'download' AND day BETWEEN $2::date AND $3::date`;
const PUBLISHED = `SELECT id, owner, name, type, synopsis FROM installables i
  WHERE owner = $1 AND EXISTS (SELECT FROM revisions r WHERE r.installable_id = i.id AND ${PUBLIC.sql('r')})`;
const START = 'date_trunc($4, day::timestamp)';
const PERIOD = `to_char(greatest(start, $2::date), 'YYYY-MM-DD') AS "from",
  to_char(least(start + ('1 ' || $4)::interval - interval '1 day', $3::date), 'YYYY-MM-DD') AS "to"`;

/** A report is the same for everyone, because only downloads of public revisions are ever counted. */
@Injectable()
export class OwnerDownloadsService {
  constructor(
    private readonly db: Database,
    private readonly counter: DownloadsService,
  ) {}

  async byPeriod(pace: Pace, owner: string, span: Span): Promise<OwnerDownloads> {
    const sql = `SELECT ${PERIOD}, coalesce(count, 0)::float8 AS count
      FROM generate_series(date_trunc($4, $2::date::timestamp), $3::date::timestamp, ('1 ' || $4)::interval) start
      LEFT JOIN (SELECT ${START} AS start, sum(count) AS count FROM (${COUNTS}) counts GROUP BY 1) sums USING (start)
      ORDER BY start LIMIT $5`;
    const periods = await pace.rows((limit) => this.query<Period>(sql, owner, span, span.by, limit), ADVICE);
    return { owner, ...span, total: periods.reduce((sum, { count }) => sum + count, 0), periods };
  }

  async byInstallable(owner: string, span: Span, page: PageQuery): Promise<Slice<InstallableDownloads>> {
    const counting = `SELECT count(*)::int AS total FROM (${PUBLISHED}) published`;
    const [{ total }] = await this.db.manager.query<[{ total: number }]>(counting, [owner]);
    return new Slice(await this.totals(owner, span, page), total, page);
  }

  /** Returns the headings and the rows. Every row has its dates, so that it can be read apart from the file's name. */
  async table(pace: Pace, owner: string, span: Span, rows: CsvQuery['rows']): Promise<Table> {
    if (rows === 'periods') {
      const { periods } = await this.byPeriod(pace, owner, span);
      return [['owner', 'from', 'to', 'downloads'], ...periods.map(({ from, to, count }) => [owner, from, to, count])];
    }
    const found = await pace.rows<InstallableDownloads & Partial<Period>>(
      (limit) => (rows === 'both' ? this.cells(owner, span, limit) : this.totals(owner, span, { limit, offset: 0 })),
      ADVICE,
    );
    const lines = await pace.map(found, ({ name, type, synopsis, from = span.from, to = span.to, count }) => {
      return [formatName({ owner, name }), type, synopsis, from, to, count];
    });
    return [['installable', 'type', 'synopsis', 'from', 'to', 'downloads'], ...lines];
  }

  private totals(owner: string, span: Span, { limit, offset }: PageQuery): Promise<InstallableDownloads[]> {
    const sql = `SELECT owner, name, type, synopsis, coalesce(count, 0)::float8 AS count FROM (${PUBLISHED}) published
      LEFT JOIN (SELECT id, sum(count) AS count FROM (${COUNTS}) counts GROUP BY id) sums USING (id)
      ORDER BY count DESC, name LIMIT $4 OFFSET $5`;
    return this.query(sql, owner, span, limit, offset);
  }

  private cells(owner: string, span: Span, limit: number): Promise<(InstallableDownloads & Period)[]> {
    const sql = `SELECT owner, name, type, synopsis, ${PERIOD}, count::float8 FROM installables
      JOIN (SELECT id, ${START} AS start, sum(count) AS count FROM (${COUNTS}) counts GROUP BY 1, 2) sums USING (id)
      ORDER BY name, start LIMIT $5`;
    return this.query(sql, owner, span, span.by, limit);
  }

  private async query<Row>(sql: string, owner: string, { from, to }: Span, ...more: unknown[]): Promise<Row[]> {
    await this.counter.save();
    return this.db.manager.query(sql, [owner, from, to, ...more]);
  }
}
