import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, jest } from '@jest/globals';
import { decodeJwt, exportJWK, generateKeyPair, SignJWT } from 'jose';
import type Provider from 'oidc-provider';

export type Claims = { sub: string } & Record<string, unknown>;

const CLIENT = { id: 'the-shed', secret: 'a secret: with/marks+' };
const CLAIMS = {
  openid: ['sub'],
  profile: ['preferred_username', 'given_name', 'family_name', 'groups', 'realm_access'],
  email: ['email', 'email_verified'],
  eduperson_entitlement: ['eduperson_entitlement'],
};
const LIVES = { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 };
const { privateKey } = await generateKeyPair('RS256', { extractable: true });

/**
 * Real oidc-provider on loopback. It demands PKCE, and gives all claims but `sub` only as userinfo. Its login page is
 * ours, because the package's own loads a font from the internet.
 */
export class OidcProvider {
  provider!: Provider;
  isDown = false;
  /** A real provider signs no wrong ID token, so this changes one on its way out. */
  forgery?: { claims?: object; key?: CryptoKey };
  private readonly people = new Map<string, Claims>();
  private readonly server = createServer((request, response) => this.answer(request, response));
  private handle!: ReturnType<Provider['callback']>;

  constructor(private readonly options: { closingSlash?: boolean; configuration?: object } = {}) {}

  get url() {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    const client = { client_id: CLIENT.id, client_secret: CLIENT.secret, redirect_uris: ['http://localhost/'] };
    const { closingSlash, configuration = {} } = this.options;
    const [method = 'client_secret_basic'] =
      (configuration as { clientAuthMethods?: string[] }).clientAuthMethods ?? [];
    // The package warns that it keeps its state in memory, and that it prefers a later Node.js.
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    const { default: RealProvider } = await import('oidc-provider');
    this.provider = new RealProvider(this.url + (closingSlash ? '/' : ''), {
      clients: [{ ...client, token_endpoint_auth_method: method }],
      claims: CLAIMS,
      jwks: { keys: [{ ...(await exportJWK(privateKey)), kid: 'only' }] },
      cookies: { keys: ['for the cookies'] },
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      ttl: LIVES,
      findAccount: (_, sub) => ({ accountId: sub, claims: () => this.people.get(sub)! }),
      renderError: (context, { error }) => void (context.body = error),
      ...configuration,
    });
    warn.mockRestore();
    // The shed's port is known only once it has started, which is after this provider.
    this.provider.Client.prototype.redirectUriAllowed = (uri) =>
      /^https?:\/\/localhost:\d+\/api\/v1\/auth\/[\w-]+\/callback$/.test(uri);
    this.provider.use(async (context, next) => {
      await next();
      if (!this.forgery || !context.body?.id_token) return;
      const forged = new SignJWT({ ...decodeJwt(context.body.id_token), ...this.forgery.claims });
      context.body.id_token = await forged
        .setProtectedHeader({ alg: 'RS256', kid: 'only' })
        .sign(this.forgery.key ?? privateKey);
    });
    this.handle = this.provider.callback();
  }

  async stop() {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }

  /** The shed's settings for this provider, under that name. */
  settingsAs(name: string, others: Record<string, string> = {}) {
    const all = { ISSUER: this.url, CLIENT_ID: CLIENT.id, CLIENT_SECRET: CLIENT.secret, ...others };
    return Object.fromEntries(Object.entries(all).map(([field, value]) => [`SHED_OIDC_${name}_${field}`, value]));
  }

  /** Adds a person, or changes what is claimed of them. They sign in by typing their `sub`. */
  enrol(person: Claims) {
    this.people.set(person.sub, person);
  }

  private answer(request: IncomingMessage, response: ServerResponse) {
    if (this.isDown) response.writeHead(503).end('Down');
    else if (request.url === '/favicon.ico') response.writeHead(204).end();
    else if (request.url!.startsWith('/interaction/')) void this.logIn(request, response);
    else void this.handle(request, response);
  }

  private async logIn(request: IncomingMessage, response: ServerResponse) {
    const accountId = new URL(request.url!, this.url).searchParams.get('sub');
    if (accountId === null) {
      const form = '<form><label>Who are you? <input name="sub"></label><button>Log in</button></form>';
      return void response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<!doctype html>${form}`);
    }
    if (!this.people.has(accountId))
      return this.provider.interactionFinished(request, response, { error: 'access_denied' });
    const { params } = await this.provider.interactionDetails(request, response);
    const grant = new this.provider.Grant({ accountId, clientId: CLIENT.id });
    grant.addOIDCScope(params.scope);
    await this.provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }
}

/** Call this before `useShed`. */
export function useOidcProvider(options?: ConstructorParameters<typeof OidcProvider>[0]) {
  const provider = new OidcProvider(options);
  beforeAll(() => provider.start());
  afterAll(() => provider.stop());
  return provider;
}
