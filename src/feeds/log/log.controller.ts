import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Controller, Get, Header, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Settings } from '../../platform/config/settings.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access } from '../../registry/access/access.decorators.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { TheRevision } from '../../registry/revisions/the-revision.js';
import { EntryQuery, EntryView, FoundEntries, LogStatus, ProvenEntry } from './log.schemas.js';
import { LogService } from './log.service.js';

// A tile never changes while its key signs. After a restart of the log, a day is the longest that a cache shows the old.
const TILE_CACHING = 'public, max-age=86400';

/** No cache may keep a checkpoint, because a client would take an old one for a log that has shrunk. */
const Uncached = (): MethodDecorator => Header('Cache-Control', 'no-store');

@Controller()
export class LogController {
  constructor(
    private readonly log: LogService,
    private readonly settings: Settings,
  ) {}

  @Get('tlog/checkpoint')
  @Access('read')
  @Uncached()
  @Does("Get the log's newest checkpoint, as a signed note", 'text/plain')
  async checkpoint(@Res() response: Response): Promise<void> {
    response.type('text/plain').send((await this.log.status()).checkpoint);
  }

  @Get('tlog/tile/*path')
  @Access('read')
  @Does(
    'Get a tile of hashes, such as `0/000.p/8`, or of entries, such as `entries/000.p/8`',
    'application/octet-stream',
  )
  async tile(@Param('path') parts: string[], @Res() response: Response): Promise<void> {
    const { tile, bytes } = await this.log.tile(parts.join('/'));
    if (!this.settings.env.SHED_REQUIRE_LOGIN) response.set('Cache-Control', TILE_CACHING);
    response.type('application/octet-stream');
    const isGzipped = tile.level === 'entries' && response.vary('Accept-Encoding').req.acceptsEncodings('gzip');
    if (isGzipped) response.set('Content-Encoding', 'gzip').send(await promisify(gzip)(bytes));
    else response.send(bytes);
  }

  @Get('api/v1/log')
  @Access('read')
  @Uncached()
  @Does("Get the log's public key and its newest checkpoint", LogStatus)
  status(): Promise<LogStatus> {
    return this.log.status();
  }

  @Get('api/v1/log/announcements')
  @Access('read')
  @Does('List the entries that tell of a restart of the log, or of a revision that was lost', pageOf(EntryView))
  announcements(@ValidQuery(PageQuery) page: PageQuery): Promise<Slice<EntryView>> {
    return this.log.announcements(page);
  }

  @Get('api/v1/log/find')
  @Access('read')
  @Uncached()
  @Does('Find the entries of many revisions', FoundEntries)
  async find(@ValidQuery(EntryQuery) { pin }: EntryQuery): Promise<FoundEntries> {
    return { items: await this.log.find(pin) };
  }

  @Get('api/v1/installables/:owner/:name/revisions/:version/log-entry')
  @Access('read')
  @Uncached()
  @Does("Get a public revision's entry in the log, with the proof that it is there", ProvenEntry)
  entry(@TheRevision() revision: Revision): Promise<ProvenEntry> {
    return this.log.entryOf(revision);
  }
}
