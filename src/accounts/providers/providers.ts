import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import type { ProviderSettings } from '../../platform/config/sign-in.js';
import { Database } from '../../platform/database/database.js';
import { fetcherFor } from '../../platform/outbound/fetcher.js';
import { StartUp } from '../../platform/start-up.js';
import { GitHubClient } from './clients/github.js';
import { GoogleClient } from './clients/google.js';
import { OidcClient } from './clients/oidc.js';
import { callbackUrl, type ProviderClient, type ProviderFetch } from './clients/provider-client.js';

export interface Provider extends ProviderSettings {
  client: ProviderClient;
}

/** Keeps the providers that the settings name, each with the client that speaks to it. */
@Injectable()
export class Providers {
  private readonly all: readonly Provider[];

  constructor(settings: Settings, db: Database, startUp: StartUp) {
    this.all = settings.providers.map((provider) => ({ ...provider, client: clientFor(provider, settings) }));
    startUp.add(async () => {
      // This follows a new name, and binds the first release's identities, whose issuer is still the provider's name.
      const bind = `UPDATE identities SET provider = $1, issuer = $2 WHERE issuer = $1 OR issuer = $2 AND provider <> $1`;
      for (const { name, issuer } of this.all) await db.manager.query(bind, [name, issuer]);
    });
  }

  find(name: string): Provider {
    const provider = this.all.find((each) => each.name === name);
    if (!provider) throw new ShedError('not-found', `Sign-in with "${name}" is not set up on this shed.`);
    return provider;
  }

  lookUpByIssuer(issuer: string): Provider | null {
    return this.all.find((each) => each.issuer === issuer) ?? null;
  }
}

function clientFor({ name, issuer, oidc }: ProviderSettings, settings: Settings): ProviderClient {
  const { env, url } = settings;
  const reaching = (...urls: string[]): ProviderFetch =>
    fetcherFor(settings)
      .trusting(...urls)
      .asFetch();
  if (oidc) return new OidcClient(oidc, callbackUrl(url, name), reaching(issuer));
  return name === 'github'
    ? new GitHubClient(settings, reaching(env.SHED_GITHUB_URL, env.SHED_GITHUB_API_URL))
    : new GoogleClient(settings, reaching(env.SHED_GOOGLE_TOKEN_URL, env.SHED_GOOGLE_USERINFO_URL));
}
