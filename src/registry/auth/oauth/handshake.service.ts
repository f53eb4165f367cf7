import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { type ExecutionContext, Injectable } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { AuthGuard } from '@nestjs/passport';
import { parse as parseCookies } from 'cookie';
import type { CookieOptions, Response } from 'express';
import { messageOf, ShedError } from '../../../formats/errors/shed-error.js';
import { Settings } from '../../../platform/config/settings.js';
import type { Provider } from '../../owners/owner.entities.js';
import { SignerService } from '../signer.service.js';
import { PROVIDER_TIMEOUT_MS, type RemoteAccount, SCOPES_ASKED } from './strategies.js';

const LIFE_MS = 10 * 60 * 1000;

/** What the browser carries to the provider and back. */
export interface Visit {
  state: string;
  returnTo?: string;
  /** The user who asked to add this provider to their account. */
  linkTo?: string;
}

/** The trip to a provider. Signed cookies tie it to one browser, so the shed stores nothing in the meantime. */
@Injectable()
export class HandshakeService {
  constructor(
    private readonly settings: Settings,
    private readonly signer: SignerService,
  ) {}

  /** In a cookie and not in the URL, or a link sent to a victim would attach their identity to the sender. */
  async rememberLink(provider: Provider, response: Response, user: string): Promise<void> {
    await this.setCookie(provider, response, 'oauth-link', { user });
  }

  /** Redirects to the provider. */
  async begin(provider: Provider, response: Response, returnTo: string | undefined): Promise<void> {
    if ('code' in response.req.query) throw new ShedError('oauth-failed', 'This is not the callback URL.');
    const link = await this.takeCookie<{ user: string }>(provider, response, 'oauth-link');
    const visit = { state: randomBytes(24).toString('base64url'), returnTo, linkTo: link?.user };
    await this.setCookie(provider, response, 'oauth-state', visit);
    await runPassport(provider, response, { state: visit.state, scope: SCOPES_ASKED[provider] });
  }

  /** The visit that this callback belongs to. Each can be used once. */
  async resume(provider: Provider, response: Response): Promise<Visit> {
    const visit = await this.takeCookie<Visit>(provider, response, 'oauth-state');
    if (visit && visit.state === response.req.query.state) return visit;
    throw new ShedError('oauth-failed', 'The "state" does not belong to a sign-in that this browser started.');
  }

  /** Trades the callback's code for the account. */
  async finish(provider: Provider, response: Response): Promise<RemoteAccount> {
    const { code, error = 'no code was sent' } = response.req.query;
    if (!code) throw new ShedError('oauth-failed', `${provider} refused: ${JSON.stringify(error)}.`);
    await runPassport(provider, response, {});
    if (!response.req.user) throw new ShedError('oauth-failed', 'The browser left before the sign-in was confirmed.');
    return response.req.user as RemoteAccount;
  }

  private async setCookie(provider: Provider, response: Response, purpose: Purpose, claims: object): Promise<void> {
    const value = await this.signer.sign(purpose, { ...claims }, new Date(Date.now() + LIFE_MS));
    response.cookie(`${purpose}-${provider}`, value, { ...this.cookieOptions(), maxAge: LIFE_MS });
  }

  private takeCookie<Claims>(provider: Provider, response: Response, purpose: Purpose): Promise<Claims | undefined> {
    const name = `${purpose}-${provider}`;
    const value = parseCookies(response.req.get('Cookie') ?? '')[name];
    if (value) response.clearCookie(name, this.cookieOptions());
    return this.signer.verify<Claims>(purpose, value ?? '');
  }

  private cookieOptions(): CookieOptions {
    const { protocol, pathname } = new URL(`${this.settings.url}/api/v1/auth`);
    return { httpOnly: true, sameSite: 'lax', secure: protocol === 'https:', path: pathname };
  }
}

type Purpose = 'oauth-state' | 'oauth-link';

/** Passport as a call, not a route guard: the state must be checked first, and a failure may end in a redirect. */
async function runPassport(provider: Provider, response: Response, options: object): Promise<void> {
  const guard = new (AuthGuard(provider))(options);
  const context: ExecutionContext = new ExecutionContextHost([response.req, response]);
  const redirected = new Promise((resolve) => response.once('close', resolve));
  // Passport would wait for ever. A sign-in takes up to three calls.
  const silence = setTimeout(3 * PROVIDER_TIMEOUT_MS, undefined, { ref: false }).then(() => {
    throw new Error('it does not answer');
  });
  try {
    await Promise.race([guard.canActivate(context), redirected, silence]);
  } catch (error) {
    throw new ShedError('oauth-failed', `${provider} did not confirm the sign-in: ${messageOf(error)}.`);
  }
}
