import { Controller, Get, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { Access } from '../../registry/access/access.decorators.js';
import { writeSitemap } from './sitemap.js';

const SitemapQuery = z.object({ part: z.coerce.number().int().positive().optional() });

/** A crawler that fetched these would count as a download. The rest of the API stays open, as pages are drawn from it. */
const DOWNLOADS = ['repos/', 'v2/', 'ga4gh/', 'api/v1/installables/*/archive$', 'view/*/export$'];

@Controller()
export class CrawlersController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  @Get('robots.txt')
  @Access('open')
  @Does('Tell search engines what they may read, and where the sitemap is', 'text/plain')
  robots(@Res() response: Response): void {
    const { url, env } = this.settings;
    const { pathname: root } = new URL(`${url}/`);
    const rules = env.SHED_REQUIRE_LOGIN
      ? [`Disallow: ${root}`]
      : [...DOWNLOADS.map((path) => `Disallow: ${root}${path}`), `Sitemap: ${url}/sitemap.xml`];
    response.type('text').send(['User-agent: *', ...rules, ''].join('\n'));
  }

  @Get('sitemap.xml')
  @Access('read')
  @Does("List the parts of the sitemap, or with `part` the site's public pages", 'application/xml')
  async sitemap(
    @ThePace() pace: Pace,
    @ValidQuery(SitemapQuery) { part }: z.infer<typeof SitemapQuery>,
    @Res() response: Response,
  ): Promise<void> {
    response.type('xml').send(await writeSitemap(this.db.manager, pace, this.settings.url, part));
  }
}
