import { Controller, Get, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Settings } from '../../platform/config/settings.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { Access } from '../../registry/auth/access.decorators.js';
import { HEADLINES, writeAtom } from './atom.js';
import { ChangeFilter, ChangePage, ChangeQuery } from './changes.schemas.js';
import { ChangesService } from './changes.service.js';

const ATOM = 'application/atom+xml';
const ATOM_ENTRIES = 50;

@Controller('api/v1')
export class ChangesController {
  constructor(
    private readonly changes: ChangesService,
    private readonly settings: Settings,
  ) {}

  @Get('changes')
  @Access('read')
  @Does('List the public changes after a cursor, in the order of their commits', ChangePage)
  async list(@ValidQuery(ChangeQuery) query: ChangeQuery): Promise<ChangePage> {
    const { items, total, cursor } = await this.changes.after(query);
    const next = items.length < total ? this.urlOf('changes', { ...query, after: cursor }) : null;
    return { items, total, next, cursor };
  }

  @Get('changes.atom')
  @Access('read')
  @Does(`The last ${ATOM_ENTRIES} releases and withdrawals, as an Atom feed`, ATOM)
  async atom(@ValidQuery(ChangeFilter) filter: ChangeFilter, @Res() response: Response): Promise<void> {
    const { url: shedUrl } = this.settings;
    const subject = [filter.owner, filter.name].filter(Boolean).join('/');
    const feed = writeAtom({
      shedUrl,
      url: this.urlOf('changes.atom', filter),
      title: [subject, filter.tag, new URL(shedUrl).host].filter(Boolean).join(' · '),
      changes: await this.changes.newest(filter, Object.keys(HEADLINES), ATOM_ENTRIES),
    });
    response.type(ATOM).send(feed);
  }

  private urlOf(route: string, query: Record<string, string | number | undefined>): string {
    const url = new URL(`${this.settings.url}/api/v1/${route}`);
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, String(value));
    return url.href;
  }
}
