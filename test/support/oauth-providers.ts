import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import express, { type Request, type Response } from 'express';

export interface Person {
  /** GitHub's /user or Google's userinfo. */
  profile: object;
  /** GitHub's /user/emails. */
  emails?: unknown;
}

const CLIENT = { id: 'the-client', secret: 'the-secret' };

/** GitHub and Google on loopback, answering as their documentation says. Whoever is `signedIn` there consents at once. */
export class OAuthProviders {
  signedIn: Person | 'denies' = 'denies';
  private server!: Server;
  private readonly codes = new Map<
    string,
    { person: Person; redirectUri: string; scope: string; challenge?: string }
  >();
  private readonly tokens = new Map<string, { person: Person; scope: string }>();

  async start() {
    const app = express().use(express.urlencoded());
    app.get(['/login/oauth/authorize', '/o/oauth2/v2/auth'], (request, response) => this.authorize(request, response));

    // GitHub reports a bad code with status 200, and answers in form encoding unless asked for JSON.
    app.post('/login/oauth/access_token', (request, response) => {
      const reply = this.exchange(request) ?? { error: 'bad_verification_code' };
      if (request.get('Accept') === 'application/json') response.json(reply);
      else response.type('application/x-www-form-urlencoded').send(new URLSearchParams(reply).toString());
    });
    app.get('/user', (request, response) => this.answer(request, response, ({ person }) => person.profile));
    app.get('/user/emails', (request, response) => {
      this.answer(request, response, ({ person, scope }) => scope.includes('user:email') && person.emails);
    });

    app.post('/token', (request, response) => {
      const reply = request.body.grant_type === 'authorization_code' && this.exchange(request);
      if (reply) response.json({ ...reply, token_type: 'Bearer', expires_in: 3599 });
      else response.status(400).json({ error: 'invalid_grant', error_description: 'Bad Request' });
    });
    app.get('/v1/userinfo', (request, response) => {
      this.answer(request, response, ({ person, scope }) => scope.split(' ').includes('openid') && person.profile);
    });

    await once((this.server = app.listen(0, '127.0.0.1')), 'listening');
  }

  async stop() {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }

  get settings() {
    const url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return {
      SHED_GITHUB_CLIENT_ID: CLIENT.id,
      SHED_GITHUB_CLIENT_SECRET: CLIENT.secret,
      SHED_GITHUB_URL: url,
      SHED_GITHUB_API_URL: url,
      SHED_GOOGLE_CLIENT_ID: CLIENT.id,
      SHED_GOOGLE_CLIENT_SECRET: CLIENT.secret,
      SHED_GOOGLE_AUTH_URL: `${url}/o/oauth2/v2/auth`,
      SHED_GOOGLE_TOKEN_URL: `${url}/token`,
      SHED_GOOGLE_USERINFO_URL: `${url}/v1/userinfo`,
    };
  }

  private authorize(request: Request, response: Response) {
    const { client_id: id, redirect_uri: redirectUri, state, scope } = request.query as Record<string, string>;
    if (id !== CLIENT.id) return void response.sendStatus(404);
    const code = randomUUID();
    const challenge = request.query.code_challenge_method === 'S256' ? String(request.query.code_challenge) : undefined;
    if (this.signedIn !== 'denies') this.codes.set(code, { person: this.signedIn, redirectUri, scope, challenge });
    const outcome = this.signedIn === 'denies' ? { error: 'access_denied' } : { code };
    response.redirect(`${redirectUri}?${new URLSearchParams({ ...outcome, state })}`);
  }

  private exchange({ body }: Request) {
    const grant = this.codes.get(body.code);
    this.codes.delete(body.code);
    if (body.client_secret !== CLIENT.secret || !grant || grant.redirectUri !== body.redirect_uri) return undefined;
    const proof = body.code_verifier && createHash('sha256').update(body.code_verifier).digest('base64url');
    if (proof !== grant.challenge) return undefined;
    const token = randomUUID();
    this.tokens.set(token, grant);
    return { access_token: token, scope: grant.scope, token_type: 'bearer' };
  }

  private answer(request: Request, response: Response, bodyFor: (grant: { person: Person; scope: string }) => unknown) {
    // GitHub no longer takes a token in the query, and Google advises against it.
    const grant = this.tokens.get(String(request.get('Authorization')?.replace('Bearer ', '')));
    const body = grant && bodyFor(grant);
    if (body) response.send(body);
    else response.status(grant ? 404 : 401).json({ message: grant ? 'Not Found' : 'Bad credentials' });
  }
}

/** A browser with cookies, which signs in to one shed. */
export class Browser {
  private readonly cookies = new Map<string, string>();

  constructor(
    private readonly providers: OAuthProviders,
    private readonly shedUrl: string,
  ) {}

  async open(url: string, init: RequestInit = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const reply = await fetch(url, {
      ...init,
      redirect: 'manual',
      headers: { ...init.headers, cookie, connection: 'close' },
    });
    for (const line of reply.headers.getSetCookie())
      this.cookies.set(...(line.split(';')[0]!.split('=') as [string, string]));
    return reply;
  }

  /** Goes to the provider, and returns the URL that it sends the browser back to. */
  async visit(provider: string, person: Person | 'denies', query = '') {
    this.providers.signedIn = person;
    const there = (await this.open(`${this.shedUrl}/api/v1/auth/${provider}${query}`)).headers.get('location')!;
    return (await this.open(there)).headers.get('location')!;
  }

  async signIn(provider: string, person: Person | 'denies') {
    return (await this.open(await this.visit(provider, person))).json();
  }
}
