import { Controller, Get, Post, Res, UseFilters } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { DownloadsService } from '../../discovery/downloads/downloads.service.js';
import { ShedError, TryLater } from '../../formats/errors/shed-error.js';
import { readCommand, readNodes } from '../../formats/mercurial/wire.js';
import { formatName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { paceOf, sendStream } from '../../platform/http/paced-replies.js';
import { Access, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { BundleService } from './bundle.service.js';
import { answer } from './commands.js';
import { MercurialProblemFilter, sendRefusal } from './refusals.js';
import { Repository } from './repository.js';

// The arguments are in headers, so a proxy that goes by the URL would mix up the answers. Our own cache heeds Vary.
const REPLY_HEADERS = { 'Content-Type': 'application/mercurial-0.1', 'Cache-Control': 'private, no-cache' };

/** Serves Mercurial's HTTP protocol, read-only, because Galaxy installs with `hg clone`. */
@Controller('repos/:owner/:name')
@ApiExcludeController()
@UseFilters(MercurialProblemFilter)
export class MercurialController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly bundles: BundleService,
    private readonly downloads: DownloadsService,
  ) {}

  @Get()
  @Access('read')
  async read(@TheInstallable() installable: Installable, @Res() response: Response): Promise<void> {
    const { req: request } = response;
    if (installable.type === 'external')
      throw new ShedError('not-found', `${formatName(installable)} is hosted elsewhere.`);
    const command = readCommand(/\?(.*)/.exec(request.url)?.[1] ?? '', (name) => {
      response.vary(name);
      return request.get(name);
    });
    if (!command.name) {
      const url = `${this.settings.url}/repos/${formatName(installable)}`;
      throw new ShedError('invalid-request', `This address is for Mercurial: hg clone ${url}`);
    }
    const repository = new Repository(this.db.manager, installable);
    try {
      if (command.name === 'getbundle') await this.sendBundle(repository, command.args, response);
      else {
        const text = await answer(repository, command);
        response.set(REPLY_HEADERS).end(text);
      }
    } catch (error) {
      if (!(error instanceof ShedError) || error instanceof TryLater || response.headersSent) throw error;
      sendRefusal(response, error.message);
    }
  }

  /** Only a push is sent as a POST. */
  @Post()
  @Access('read')
  push(@TheInstallable() { owner, name }: Installable, @Res() response: Response): void {
    const { url } = this.settings;
    sendRefusal(
      response,
      'This shed takes no pushes. Publish the files instead, with either of:',
      `  SHED_URL=${url} shed publish . --owner ${owner} --name ${name}`,
      `  planemo shed_update --shed_target ${url} --owner ${owner} --name ${name}`,
    );
  }

  private async sendBundle(repository: Repository, args: URLSearchParams, response: Response): Promise<void> {
    const heads = readNodes(args, 'heads');
    const after = await repository.heldUpTo(readNodes(args, 'common'));
    const wanted = heads.length > 0 ? await repository.newestWanted(heads) : await repository.head();
    response.set(REPLY_HEADERS);
    if (response.req.method === 'HEAD') {
      response.end();
      return;
    }
    // Side branches come along, so that the client's numbers are ours: Galaxy updates by number.
    const span = { installableId: repository.installable.id, after, upTo: wanted.number };
    const bundle = await this.bundles.bundle(paceOf(response), span);
    if (wanted.number > after && wanted.revisionId !== null) {
      this.downloads.count({ id: wanted.revisionId, publishedAt: wanted.publishedAt }, response);
    }
    if (Buffer.isBuffer(bundle)) response.end(bundle);
    else await sendStream(response, bundle);
  }
}
