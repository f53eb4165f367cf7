import type { Response } from 'express';
import { calculatePKCECodeChallenge } from 'openid-client';
import { z } from 'zod';
import type { Settings } from '../../../platform/config/settings.js';
import { accountOf, type Claims } from './claims.js';
import {
  callbackUrl,
  type ProviderClient,
  type ProviderFetch,
  type RemoteAccount,
  type Secrets,
} from './provider-client.js';
import { readJson } from './read-json.js';

const Grant = z.object({ access_token: z.string() });

/** Google's settings name three endpoints and no issuer, so the account comes from the userinfo and not an ID token. */
export class GoogleClient implements ProviderClient {
  private readonly client: Record<string, string>;

  constructor(
    private readonly settings: Settings,
    private readonly fetch: ProviderFetch,
  ) {
    this.client = {
      client_id: settings.env.SHED_GOOGLE_CLIENT_ID ?? '',
      redirect_uri: callbackUrl(settings.url, 'google'),
    };
  }

  async leave(response: Response, { state, verifier }: Secrets): Promise<void> {
    const query = new URLSearchParams({
      ...this.client,
      response_type: 'code',
      scope: 'openid email',
      code_challenge: await calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
    });
    response.redirect(`${this.settings.env.SHED_GOOGLE_AUTH_URL}?${query.toString()}`);
  }

  async confirm(response: Response, { verifier }: Secrets): Promise<RemoteAccount> {
    const { env } = this.settings;
    const form = new URLSearchParams({
      ...this.client,
      client_secret: env.SHED_GOOGLE_CLIENT_SECRET ?? '',
      grant_type: 'authorization_code',
      code: z.string().parse(response.req.query.code),
      code_verifier: verifier,
    });
    const grant = Grant.parse(await readJson(this.fetch, env.SHED_GOOGLE_TOKEN_URL, { form }));
    return accountOf(
      (await readJson(this.fetch, env.SHED_GOOGLE_USERINFO_URL, { token: grant.access_token })) as Claims,
    );
  }
}
