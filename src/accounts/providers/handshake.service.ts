import { Injectable, Logger } from '@nestjs/common';
import { parse as parseCookies } from 'cookie';
import type { CookieOptions, Response } from 'express';
import { randomNonce, randomPKCECodeVerifier, randomState } from 'openid-client';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import type { Caller } from '../../registry/access/caller.js';
import { SignerService } from '../../registry/auth/signer.service.js';
import type { Secrets } from './clients/provider-client.js';
import { reasonOf } from './clients/reason-of.js';
import type { Provider } from './providers.js';
import type { Arrival } from './tickets.js';

const LIFE_MS = 10 * 60 * 1000;

/** A linker is the user who leaves for a provider to add it to their account. */
export interface Linker {
  name: string;
  sessionEpoch: number;
  sessionId?: string;
}

/** A trip is what the browser carries to the provider and back. */
export interface Trip extends Secrets {
  issuer: string;
  returnTo?: string;
  linker?: Linker;
}

type Purpose = 'oauth-state' | 'oauth-link';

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
  async rememberLink(provider: Provider, response: Response, { name, sessionEpoch, session }: Caller): Promise<void> {
    const linker: Linker = { name, sessionEpoch, sessionId: session?.id };
    await this.setCookie(provider, response, 'oauth-link', { linker });
  }

  /** Starts a trip, and redirects the browser to the provider. */
  async begin(provider: Provider, response: Response, returnTo: string | undefined): Promise<void> {
    const { query } = response.req;
    if ('code' in query || 'error' in query) throw new ShedError('oauth-failed', 'This is not the callback URL.');
    const link = await this.takeCookie<{ linker?: Linker }>(provider, response, 'oauth-link');
    const secrets = { state: randomState(), nonce: randomNonce(), verifier: randomPKCECodeVerifier() };
    const trip: Trip = { ...secrets, issuer: provider.issuer, returnTo, linker: link?.linker };
    await this.setCookie(provider, response, 'oauth-state', trip);
    await provider.client.leave(response, trip).catch((error: unknown) => {
      const advice = 'Try again later. If it goes on, tell the operator of this shed.';
      throw failure(`${provider.label} cannot be used now`, error, advice);
    });
  }

  /** Returns the trip that this callback belongs to. Each trip can be resumed once. */
  async resume(provider: Provider, response: Response): Promise<Trip> {
    const trip = await this.takeCookie<Trip>(provider, response, 'oauth-state');
    if (trip?.issuer === provider.issuer && trip.state === response.req.query.state) return trip;
    throw new ShedError('oauth-failed', 'The "state" does not belong to a sign-in that this browser started.');
  }

  /** Trades the callback's code for the account. */
  async finish(provider: Provider, response: Response, trip: Trip): Promise<Arrival> {
    const { code, error = 'no code was sent' } = response.req.query;
    if (!code) {
      throw new ShedError('oauth-failed', `The sign-in was declined at ${provider.label}: ${JSON.stringify(error)}.`);
    }
    const account = await provider.client.confirm(response, trip).catch((cause: unknown) => {
      throw failure(`${provider.label} did not confirm the sign-in`, cause);
    });
    return { provider, account };
  }

  private async setCookie(provider: Provider, response: Response, purpose: Purpose, claims: object): Promise<void> {
    const value = await this.signer.sign(purpose, { ...claims }, new Date(Date.now() + LIFE_MS));
    const { name, options } = this.cookieFor(provider, purpose);
    response.cookie(name, value, { ...options, maxAge: LIFE_MS });
  }

  private takeCookie<Claims>(provider: Provider, response: Response, purpose: Purpose): Promise<Claims | undefined> {
    const { name, options } = this.cookieFor(provider, purpose);
    const value = parseCookies(response.req.get('Cookie') ?? '')[name];
    if (value) response.clearCookie(name, options);
    return this.signer.verify<Claims>(purpose, value ?? '');
  }

  /** The prefix keeps the other hosts of an institute's domain from planting a cookie, and needs HTTPS and the path "/". */
  private cookieFor(provider: Provider, purpose: Purpose): { name: string; options: CookieOptions } {
    const { protocol, pathname } = new URL(`${this.settings.url}/api/v1/auth`);
    const secure = protocol === 'https:';
    const options: CookieOptions = { httpOnly: true, sameSite: 'lax', secure, path: secure ? '/' : pathname };
    return { name: `${secure ? '__Host-' : ''}${purpose}-${provider.name}`, options };
  }
}

/** The failure is logged too, because it is mostly the operator who can mend it. */
function failure(what: string, error: unknown, advice?: string): ShedError {
  const detail = `${what}: ${reasonOf(error)}.`;
  Logger.warn(detail);
  return new ShedError('oauth-failed', detail, [], advice);
}
