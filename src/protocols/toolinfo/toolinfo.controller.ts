import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { Access } from '../../registry/auth/access.decorators.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { Matches } from '../../registry/search/matches.js';
import { SearchFilter } from '../../registry/search/search.schemas.js';
import { toolinfoOf, ToolinfoRecord } from './toolinfo-record.js';

const BATCH = 500;

@Controller('api/v1')
export class ToolinfoController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  /** What is hosted elsewhere has a file of its own, so two catalogues that read each other do not pass it back and forth. */
  @Get('toolinfo.json')
  @Access('read')
  @Does(
    'All that has a latest revision as toolinfo; with `type=external`, what is hosted elsewhere',
    z.array(ToolinfoRecord),
  )
  async all(@ValidQuery(SearchFilter) filter: SearchFilter): Promise<ToolinfoRecord[]> {
    const db = this.db.manager;
    const { source, values } = new Matches(filter, false);
    const offered = filter.type === 'external' ? '' : 'AND i.latest_id IS NOT NULL';
    const ids = (await db.query<{ id: number }[]>(`SELECT i.id ${source} ${offered} ORDER BY i.id`, values)).map(
      ({ id }) => id,
    );
    const records: ToolinfoRecord[] = [];
    for (let start = 0; start < ids.length; start += BATCH) {
      const views = await viewInstallables(db, ids.slice(start, start + BATCH));
      records.push(...views.map((view) => toolinfoOf(this.settings.url, view)));
    }
    return records;
  }
}
