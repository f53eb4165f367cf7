import { Controller, Get, Param, Post, Res, UseFilters } from '@nestjs/common';
import type { Response } from 'express';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { problemOf } from '../../platform/http/problems.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Provider } from '../../registry/owners/owner.entities.js';
import { LinkView, OAuthStart, SessionView } from '../../registry/auth/auth.schemas.js';
import { CredentialsService } from '../../registry/auth/credentials.service.js';
import { BrowserFilter, failureFragment } from './browser-filter.js';
import { HandshakeService } from './handshake.service.js';
import { IdentitiesService } from './identities.service.js';
import { enabledProviders } from './strategies.js';

@Controller('api/v1/auth/:provider')
@UseFilters(BrowserFilter)
export class OAuthController {
  constructor(
    private readonly settings: Settings,
    private readonly handshake: HandshakeService,
    private readonly identities: IdentitiesService,
    private readonly credentials: CredentialsService,
  ) {}

  @Get()
  @Access('open')
  @Does('Start a sign-in with `github` or `google`', undefined, 302)
  begin(
    @Param('provider') name: string,
    @ValidQuery(OAuthStart) { returnTo }: OAuthStart,
    @Res() response: Response,
  ): Promise<void> {
    return this.handshake.begin(this.enabled(name), response, returnTo);
  }

  @Get('callback')
  @Access('open')
  @Does('Where the provider sends the browser back to', SessionView)
  async callback(@Param('provider') name: string, @Res() response: Response): Promise<void> {
    const provider = this.enabled(name);
    const { returnTo, linkTo } = await this.handshake.resume(provider, response);
    const session = this.handshake
      .finish(provider, response)
      .then((remote) => this.identities.userFor(remote, linkTo))
      .then((user) => this.credentials.startSession(user));
    response.set('Cache-Control', 'no-store');
    if (returnTo === undefined) return void response.json(await session);
    // A fragment stays in the browser, and so out of logs and Referer headers.
    const fragment = await session.then(
      (started) => new URLSearchParams(started).toString(),
      (error: unknown) => failureFragment(problemOf(error, response.req)),
    );
    response.redirect(`${this.settings.url}${returnTo}#${fragment}`);
  }

  @Post('link')
  @Access('session')
  @Does('Start adding this provider to your account', LinkView)
  async link(
    @Param('provider') name: string,
    @TheCaller() caller: Caller,
    @Res({ passthrough: true }) response: Response,
  ): Promise<LinkView> {
    await this.handshake.rememberLink(this.enabled(name), response, caller.name);
    return { url: `${this.settings.url}/api/v1/auth/${name}` };
  }

  private enabled(name: string): Provider {
    const provider = enabledProviders(this.settings).find((candidate) => candidate === name);
    if (!provider) throw new ShedError('not-found', `Sign-in with "${name}" is not set up on this shed.`);
    return provider;
  }
}
