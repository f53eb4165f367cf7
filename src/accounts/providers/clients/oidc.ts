import type { Response } from 'express';
import * as openid from 'openid-client';
import { plainUrl } from '../../../formats/shed-url.js';
import type { OidcVariables } from '../../../platform/config/oidc-variables.js';
import { accountOf } from './claims.js';
import type { ProviderClient, ProviderFetch, RemoteAccount, Secrets } from './provider-client.js';

const DISCOVERY_LIFE_MS = 10 * 60_000;

/** Speaks OpenID Connect. The issuer is first asked when someone signs in, so one that is down stops nothing else. */
export class OidcClient implements ProviderClient {
  private discovered?: { configuration: Promise<openid.Configuration>; until: number };

  constructor(
    private readonly oidc: OidcVariables,
    private readonly callback: string,
    private readonly fetch: ProviderFetch,
  ) {}

  async leave(response: Response, { state, nonce, verifier }: Secrets): Promise<void> {
    const configuration = await this.configuration();
    const server = configuration.serverMetadata();
    const challenge = {
      code_challenge: await openid.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    };
    const parameters = { redirect_uri: this.callback, scope: this.scopeFor(server), state, nonce };
    response.redirect(
      openid.buildAuthorizationUrl(configuration, { ...parameters, ...(takesPkce(server) && challenge) }).href,
    );
  }

  async confirm(response: Response, { state, nonce, verifier }: Secrets): Promise<RemoteAccount> {
    const configuration = await this.configuration();
    const server = configuration.serverMetadata();
    // Behind a proxy, the request's own address is not the one that the provider was given.
    const url = new URL(this.callback + new URL(response.req.originalUrl, this.callback).search);
    const tokens = await openid.authorizationCodeGrant(configuration, url, {
      expectedState: state,
      expectedNonce: nonce,
      pkceCodeVerifier: takesPkce(server) ? verifier : undefined,
    });
    const idToken = tokens.claims();
    if (!idToken) throw new Error('it sent no ID token');
    const userinfo = server.userinfo_endpoint
      ? await openid.fetchUserInfo(configuration, tokens.access_token, idToken.sub)
      : {};
    return accountOf(userinfo, idToken, this.oidc);
  }

  /** A provider may refuse a scope that it does not have. ORCID has only `openid`. */
  private scopeFor({ scopes_supported: offered = ['profile', 'email'] }: openid.ServerMetadata): string {
    const { SCOPES, GROUPS, GROUPS_CLAIM } = this.oidc;
    const wanted = ['profile', 'email', ...(GROUPS?.length ? [GROUPS_CLAIM] : [])];
    return [...new Set(['openid', ...(SCOPES ?? wanted.filter((scope) => offered.includes(scope)))])].join(' ');
  }

  private configuration(): Promise<openid.Configuration> {
    if (!this.discovered || this.discovered.until < Date.now()) {
      this.discovered = { configuration: this.discover(), until: Date.now() + DISCOVERY_LIFE_MS };
      this.discovered.configuration.catch(() => (this.discovered = undefined));
    }
    return this.discovered.configuration;
  }

  private async discover(): Promise<openid.Configuration> {
    const { ISSUER, CLIENT_ID } = this.oidc;
    const isPlain = ISSUER.startsWith('http:');
    const configuration = await openid.discovery(
      // Given the document's own URL, the library leaves the issuer to be compared here, where a closing slash may differ.
      new URL(`${ISSUER}/.well-known/openid-configuration`),
      CLIENT_ID,
      undefined,
      (server, ...request) => this.authenticationFor(server)(server, ...request),
      {
        [openid.customFetch]: this.fetch,
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- The mark is only a warning, and the operator named http.
        execute: [openid.enableNonRepudiationChecks, ...(isPlain ? [openid.allowInsecureRequests] : [])],
      },
    );
    const { issuer } = configuration.serverMetadata();
    if (plainUrl(issuer) !== ISSUER) throw new Error(`it says that its issuer is ${issuer}, not ${ISSUER}`);
    return configuration;
  }

  private authenticationFor({
    token_endpoint_auth_methods_supported: offered,
  }: openid.ServerMetadata): openid.ClientAuth {
    const { CLIENT_SECRET: secret, CLIENT_AUTH: chosen } = this.oidc;
    if (secret === undefined) return openid.None();
    const isBasic = chosen ? chosen === 'basic' : (offered?.includes('client_secret_basic') ?? true);
    return isBasic ? openid.ClientSecretBasic(secret) : openid.ClientSecretPost(secret);
  }
}

/** Some providers have PKCE without saying so, and those without it must ignore the challenge. */
function takesPkce({ code_challenge_methods_supported: methods }: openid.ServerMetadata): boolean {
  return methods?.includes('S256') ?? true;
}
