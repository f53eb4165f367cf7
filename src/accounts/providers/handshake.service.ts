import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { type ExecutionContext, Injectable } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { AuthGuard } from '@nestjs/passport';
import { parse as parseCookies } from 'cookie';
import type { CookieOptions, Response } from 'express';
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import type { Provider } from '../../registry/owners/owner.entities.js';
import { SignerService } from '../../registry/auth/signer.service.js';
import { PROVIDER_TIMEOUT_MS, type RemoteAccount, SCOPES_ASKED } from './strategies.js';

const LIFE_MS = 10 * 60 * 1000;

/** A trip is what the browser carries to the provider and back. */
export interface Trip {
  state: string;
  returnTo?: string;
  /** A trip that adds the provider to an existing account names that account's user. */
  linkTo?: string;
}

/** Takes a browser to a provider and back. Signed cookies tie the trip to that browser, so the shed stores nothing. */
@Injectable()
export class HandshakeService {
  constructor(
    private readonly settings: Settings,
    private readonly signer: SignerService,
  ) {}

  /**
   * Notes which user wants to add a provider. The note is a cookie and no part of the URL, because a URL that was sent
   * to a victim would attach the victim's identity to the sender.
   */
  async rememberLink(provider: Provider, response: Response, user: string): Promise<void> {
    await this.setCookie(provider, response, 'oauth-link', { user });
  }

  /** Starts a trip, and redirects the browser to the provider. */
  async begin(provider: Provider, response: Response, returnTo: string | undefined): Promise<void> {
    if ('code' in response.req.query) throw new ShedError('oauth-failed', 'This is not the callback URL.');
    const link = await this.takeCookie<{ user: string }>(provider, response, 'oauth-link');
    const trip = { state: randomBytes(24).toString('base64url'), returnTo, linkTo: link?.user };
    await this.setCookie(provider, response, 'oauth-state', trip);
    await runPassport(provider, response, { state: trip.state, scope: SCOPES_ASKED[provider] });
  }

  /** Returns the trip that this callback belongs to. Each trip can be resumed once. */
  async resume(provider: Provider, response: Response): Promise<Trip> {
    const trip = await this.takeCookie<Trip>(provider, response, 'oauth-state');
    if (trip && trip.state === response.req.query.state) return trip;
    throw new ShedError('oauth-failed', 'The "state" does not belong to a sign-in that this browser started.');
  }

  /** Trades the callback's code for the account. */
  async finish(provider: Provider, response: Response): Promise<RemoteAccount> {
    const { code, error = 'no code was sent' } = response.req.query;
    if (!code)
      throw new ShedError('oauth-failed', `The sign-in was declined at ${provider}: ${JSON.stringify(error)}.`);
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

/** Calls Passport without a route guard, because the state is checked first and a failure may end in a redirect. */
async function runPassport(provider: Provider, response: Response, options: object): Promise<void> {
  const guard = new (AuthGuard(provider))(options);
  const context: ExecutionContext = new ExecutionContextHost([response.req, response]);
  const redirected = new Promise((resolve) => response.once('close', resolve));
  // Passport has no time limit of its own. A sign-in takes up to three calls to the provider.
  const silence = setTimeout(3 * PROVIDER_TIMEOUT_MS, undefined, { ref: false }).then(() => {
    throw new Error('it does not answer');
  });
  try {
    await Promise.race([guard.canActivate(context), redirected, silence]);
  } catch (error) {
    throw new ShedError('oauth-failed', `${provider} did not confirm the sign-in: ${messageOf(error)}.`);
  }
}
