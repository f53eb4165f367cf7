import { Controller, Get, Param, Post, Res, UseFilters } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { Settings } from '../../platform/config/settings.js';
import { Does, jsonSchemaOf, ValidQuery } from '../../platform/http/contract.js';
import { problemOf } from '../../platform/http/problems.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { SessionView } from '../../registry/auth/auth.schemas.js';
import { BrowserFilter, failureFragment, isBrowser } from './browser-filter.js';
import { HandshakeService } from './handshake.service.js';
import { Providers } from './providers.js';
import { CallbackProblem, LinkView, OAuthStart } from './providers.schemas.js';
import { SignInsService } from './sign-ins.service.js';

@Controller('api/v1/auth/:provider')
@UseFilters(BrowserFilter)
export class OAuthController {
  constructor(
    private readonly settings: Settings,
    private readonly providers: Providers,
    private readonly handshake: HandshakeService,
    private readonly signIns: SignInsService,
  ) {}

  @Get()
  @Access('open')
  @Does('Start a sign-in with one of the providers that `/about` lists', undefined, 302)
  async begin(
    @Param('provider') name: string,
    @ValidQuery(OAuthStart) { returnTo }: OAuthStart,
    @Res() response: Response,
  ): Promise<void> {
    try {
      await this.handshake.begin(this.providers.find(name), response, returnTo);
    } catch (error) {
      if (returnTo === undefined || !isBrowser(response)) throw error;
      this.goBack(response, returnTo, failureFragment(problemOf(error, response.req)));
    }
  }

  @Get('callback')
  @Access('open')
  @Does('Where the provider sends the browser back to', SessionView)
  @ApiResponse({
    status: '4XX',
    description: 'A problem. It has `pending` if the provider confirmed the identity, and an account has to be chosen',
    content: { 'application/problem+json': { schema: jsonSchemaOf(CallbackProblem) } },
  })
  async callback(@Param('provider') name: string, @Res() response: Response): Promise<void> {
    const provider = this.providers.find(name);
    const trip = await this.handshake.resume(provider, response);
    const { returnTo } = trip;
    const outcome = await this.handshake
      .finish(provider, response, trip)
      .then((arrival) => this.signIns.receive(arrival, trip))
      .catch((refusal: unknown) => {
        if (returnTo === undefined) throw refusal;
        return { refusal, pending: undefined };
      });
    response.set('Cache-Control', 'no-store');
    if ('token' in outcome) {
      if (returnTo === undefined) response.json(outcome);
      else this.goBack(response, returnTo, new URLSearchParams(outcome).toString());
      return;
    }
    const [problem, { pending }] = [problemOf(outcome.refusal, response.req), outcome];
    if (returnTo !== undefined) this.goBack(response, returnTo, failureFragment(problem, pending));
    else if (isBrowser(response)) this.goBack(response, '/sign-in', failureFragment(problem));
    else
      response
        .status(problem.status)
        .type('application/problem+json')
        .json({ ...problem, pending });
  }

  @Post('link')
  @Access('fresh-sign-in')
  @Does('Start adding this provider to your account', LinkView)
  async link(
    @Param('provider') name: string,
    @TheCaller() caller: Caller,
    @Res({ passthrough: true }) response: Response,
  ): Promise<LinkView> {
    await this.handshake.rememberLink(this.providers.find(name), response, caller);
    return { url: `${this.settings.url}/api/v1/auth/${name}` };
  }

  /** A fragment stays in the browser, and so out of logs and Referer headers. */
  private goBack(response: Response, path: string, fragment: string): void {
    response.redirect(`${this.settings.url}${path}#${fragment}`);
  }
}
