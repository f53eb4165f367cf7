import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import type { Response } from 'express';
import { calculatePKCECodeChallenge } from 'openid-client';
import { Strategy } from 'passport-github2';
import { z } from 'zod';
import type { Settings } from '../../../platform/config/settings.js';
import {
  addressOf,
  callbackUrl,
  type ProviderClient,
  type ProviderFetch,
  type RemoteAccount,
  type Secrets,
  textOf,
} from './provider-client.js';
import { readJson } from './read-json.js';

const GitHubUser = z.object({ id: z.number(), login: z.string() });
const GitHubEmails = z.array(z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }));

/** Passport's own PKCE needs a session on the server, so each call brings its parameters as an option. */
type Options = { pkce: object; state?: string; scope?: string[] };
type Done = (error: unknown, body?: string) => void;

export class GitHubClient extends PassportStrategy(Strategy, 'github') implements ProviderClient {
  constructor(
    private readonly settings: Settings,
    private readonly fetch: ProviderFetch,
  ) {
    super({
      clientID: settings.env.SHED_GITHUB_CLIENT_ID ?? '',
      clientSecret: settings.env.SHED_GITHUB_CLIENT_SECRET ?? '',
      callbackURL: callbackUrl(settings.url, 'github'),
      authorizationURL: `${settings.env.SHED_GITHUB_URL}/login/oauth/authorize`,
      tokenURL: `${settings.env.SHED_GITHUB_URL}/login/oauth/access_token`,
      userProfileURL: `${settings.env.SHED_GITHUB_API_URL}/user`,
    });
    // Passport would open connections of its own, past the proxy and without a time limit.
    const request = (
      _: string,
      url: string,
      headers: Record<string, string>,
      body: string,
      _token: null,
      done: Done,
    ): void => {
      const sent = body
        ? { form: new URLSearchParams(body) }
        : { token: headers.Authorization?.replace('Bearer ', '') };
      readJson(fetch, url, sent).then((reply) => done(null, JSON.stringify(reply)), done);
    };
    Object.assign(this._oauth2, { _request: request });
  }

  async leave(response: Response, { state, verifier }: Secrets): Promise<void> {
    const pkce = { code_challenge: await calculatePKCECodeChallenge(verifier), code_challenge_method: 'S256' };
    await runPassport(response, { pkce, state, scope: ['user:email'] });
  }

  async confirm(response: Response, { verifier }: Secrets): Promise<RemoteAccount> {
    await runPassport(response, { pkce: { code_verifier: verifier } });
    if (!response.req.user) throw new Error('the browser left before it answered');
    return response.req.user as RemoteAccount;
  }

  override authorizationParams({ pkce }: Options): object {
    return pkce;
  }

  override tokenParams({ pkce }: Options): object {
    return pkce;
  }

  async validate(token: string, _refresh: string, profile: { _json: unknown }): Promise<RemoteAccount> {
    const { id, login } = GitHubUser.parse(profile._json);
    const email = await this.verifiedEmail(token).catch(() => null);
    return { subject: String(id), login: textOf(login), suggestedName: textOf(login) ?? '', email, claimed: [] };
  }

  /** Fetches the address. passport-github2 could, but it fails if there is none, and crashes on a bad reply. */
  private async verifiedEmail(token: string): Promise<string | null> {
    const emails = await readJson(this.fetch, `${this.settings.env.SHED_GITHUB_API_URL}/user/emails`, { token });
    return addressOf(GitHubEmails.parse(emails).find(({ primary, verified }) => primary && verified)?.email);
  }
}

/** Calls Passport without a route guard, because the state is checked first and a failure may end in a redirect. */
async function runPassport(response: Response, options: Options): Promise<void> {
  const guard = new (AuthGuard('github'))(options);
  const redirected = new Promise((resolve) => response.once('close', resolve));
  try {
    await Promise.race([guard.canActivate(new ExecutionContextHost([response.req, response])), redirected]);
  } catch (error) {
    throw (error as { oauthError?: unknown }).oauthError ?? error;
  }
}
