import { Controller, Get, Header, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { sendText, ThePace } from '../../platform/http/paced-replies.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { Access, TheOwner } from '../../registry/access/access.decorators.js';
import {
  CsvQuery,
  InstallableDownloads,
  InstallableDownloadsQuery,
  OwnerDownloads,
  SpanQuery,
} from './downloads.schemas.js';
import { OwnerDownloadsService } from './owner-downloads.service.js';
import { spanOf } from './periods.js';
import { writeCsv } from './write-csv.js';

@Controller('api/v1/owners/:owner')
export class OwnerDownloadsController {
  constructor(private readonly downloads: OwnerDownloadsService) {}

  @Get('downloads')
  @Access('read')
  @Header('Cache-Control', 'no-store')
  @Does("Count the downloads of an owner's installables between two dates, by day, month or year", OwnerDownloads)
  byPeriod(
    @ThePace() pace: Pace,
    @TheOwner() owner: string,
    @ValidQuery(SpanQuery) query: SpanQuery,
  ): Promise<OwnerDownloads> {
    return this.downloads.byPeriod(pace, owner, spanOf(query));
  }

  @Get('downloads/installables')
  @Access('read')
  @Header('Cache-Control', 'no-store')
  @Does('Count them for each installable that has a public revision, the highest first', pageOf(InstallableDownloads))
  byInstallable(
    @TheOwner() owner: string,
    @ValidQuery(InstallableDownloadsQuery) query: InstallableDownloadsQuery,
  ): Promise<Slice<InstallableDownloads>> {
    return this.downloads.byInstallable(owner, spanOf(query), query);
  }

  @Get('downloads.csv')
  @Access('read')
  @Header('Cache-Control', 'no-store')
  @Does('Get those counts as a table for a spreadsheet', 'text/csv')
  async csv(
    @ThePace() pace: Pace,
    @TheOwner() owner: string,
    @ValidQuery(CsvQuery) query: CsvQuery,
    @Res() response: Response,
  ): Promise<void> {
    const span = spanOf(query);
    const table = await this.downloads.table(pace, owner, span, query.rows);
    const grouping = { installables: 'installable', periods: span.by, both: `installable-and-${span.by}` }[query.rows];
    response.attachment(`${owner}-downloads-by-${grouping}-${span.from}-to-${span.to}.csv`);
    await sendText(response, writeCsv(table));
  }
}
