import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { Strategy as GitHub } from 'passport-github2';
import { Strategy as Google } from 'passport-google-oauth20';
import { z } from 'zod';
import { Settings } from '../../platform/config/settings.js';
import { type Provider, PROVIDERS } from '../../registry/owners/owner.entities.js';

export const PROVIDER_TIMEOUT_MS = 10_000;
// Passport wants a client id even for a provider that is off, which the controller never lets anyone reach.
const OFF = 'off';

export const SCOPES_ASKED: Record<Provider, string[]> = { github: ['user:email'], google: ['openid', 'email'] };

/** A remote account is whoever the provider says has signed in. */
export interface RemoteAccount {
  provider: Provider;
  subject: string;
  suggestedName: string;
  /** The address is null unless the provider has verified it. */
  email: string | null;
}

export function enabledProviders({ env }: Settings): Provider[] {
  const clientIds = { github: env.SHED_GITHUB_CLIENT_ID, google: env.SHED_GOOGLE_CLIENT_ID };
  return PROVIDERS.filter((provider) => clientIds[provider]);
}

const GitHubUser = z.object({ id: z.number(), login: z.string() });
const GitHubEmails = z.array(z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }));
const GoogleUser = z.object({
  sub: z.string().min(1),
  email: z.string().optional(),
  email_verified: z.unknown().optional(),
});

@Injectable()
export class GitHubStrategy extends PassportStrategy(GitHub, 'github') {
  constructor(private readonly settings: Settings) {
    super({
      clientID: settings.env.SHED_GITHUB_CLIENT_ID ?? OFF,
      clientSecret: settings.env.SHED_GITHUB_CLIENT_SECRET ?? OFF,
      callbackURL: `${settings.url}/api/v1/auth/github/callback`,
      authorizationURL: `${settings.env.SHED_GITHUB_URL}/login/oauth/authorize`,
      tokenURL: `${settings.env.SHED_GITHUB_URL}/login/oauth/access_token`,
      userProfileURL: `${settings.env.SHED_GITHUB_API_URL}/user`,
    });
  }

  async validate(accessToken: string, _refresh: string, profile: { _json: unknown }): Promise<RemoteAccount> {
    const { id, login } = GitHubUser.parse(profile._json);
    const email = await this.verifiedEmail(accessToken).catch(() => null);
    return { provider: 'github', subject: String(id), suggestedName: login, email };
  }

  /** Fetches the address. passport-github2 could, but it fails if there is none, and crashes on a bad reply. */
  private async verifiedEmail(accessToken: string): Promise<string | null> {
    const reply = await fetch(`${this.settings.env.SHED_GITHUB_API_URL}/user/emails`, {
      headers: { Authorization: `Bearer ${accessToken}`, Accept: 'application/vnd.github+json' },
      signal: AbortSignal.timeout(PROVIDER_TIMEOUT_MS),
    });
    return GitHubEmails.parse(await reply.json()).find(({ primary, verified }) => primary && verified)?.email ?? null;
  }
}

@Injectable()
export class GoogleStrategy extends PassportStrategy(Google, 'google') {
  constructor(settings: Settings) {
    super({
      clientID: settings.env.SHED_GOOGLE_CLIENT_ID ?? OFF,
      clientSecret: settings.env.SHED_GOOGLE_CLIENT_SECRET ?? OFF,
      callbackURL: `${settings.url}/api/v1/auth/google/callback`,
      authorizationURL: settings.env.SHED_GOOGLE_AUTH_URL,
      tokenURL: settings.env.SHED_GOOGLE_TOKEN_URL,
      userProfileURL: settings.env.SHED_GOOGLE_USERINFO_URL,
    });
    // The token goes in a header, because by default it would go into the URL, and so into logs.
    this._oauth2.useAuthorizationHeaderforGET(true);
  }

  validate(_access: string, _refresh: string, profile: { _json: unknown }): RemoteAccount {
    const { sub, email, email_verified: verified } = GoogleUser.parse(profile._json);
    const suggestedName = email?.split('@')[0] ?? '';
    return { provider: 'google', subject: sub, suggestedName, email: verified === true ? (email ?? null) : null };
  }
}
