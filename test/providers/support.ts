import type { Client } from '../support/client.js';
import type { Claims, OidcProvider } from '../support/oidc-provider.js';
import type { TestShed } from '../support/shed.js';

/** One person's browser, with its cookies, between a shed and a provider that the shed knows by `name`. */
export class Traveller {
  private readonly cookies = new Map<string, string>();

  constructor(
    private readonly shed: TestShed,
    private readonly provider: OidcProvider,
    private readonly name: string,
  ) {}

  async open(url: string, { method = 'GET', headers = {} } = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const reply = await fetch(url, {
      method,
      redirect: 'manual',
      headers: { ...headers, cookie, connection: 'close' },
    });
    for (const line of reply.headers.getSetCookie())
      this.cookies.set(...(line.split(';')[0]!.split('=') as [string, string]));
    return reply;
  }

  /** Returns where the shed sends the browser. */
  async leave(query = '') {
    return new URL(await this.follow(`${this.shed.url}/api/v1/auth/${this.name}${query}`));
  }

  /** Logs in at the provider, and returns the callback's URL. `tamper` changes the request that the provider gets. */
  async visit(person: Claims, tamper: (query: URLSearchParams) => void = () => undefined) {
    this.provider.enrol(person);
    const there = await this.leave();
    tamper(there.searchParams);
    let url = there.href;
    while (!url.startsWith(this.shed.url)) {
      url = await this.follow(url.includes('/interaction/') ? `${url}?sub=${encodeURIComponent(person.sub)}` : url);
    }
    return url;
  }

  /** Returns the callback's JSON: a session, or a problem. */
  async comeBack(callback: string) {
    return (await this.open(callback)).json();
  }

  async signIn(person: Claims) {
    return this.comeBack(await this.visit(person));
  }

  async signUp(person: Claims, name = person.sub) {
    const { pending } = await this.signIn(person);
    const { body } = await this.shed.anonymous.post('/auth/sign-up', { ticket: pending.ticket, name }).expect(201);
    return this.shed.as(body.token, name);
  }

  async beginLink(user: Client) {
    const headers = { authorization: `Bearer ${user.token}` };
    await this.open(`${this.shed.url}/api/v1/auth/${this.name}/link`, { method: 'POST', headers });
    return this;
  }

  async link(user: Client, person: Claims) {
    return (await this.beginLink(user)).signIn(person);
  }

  private async follow(url: string) {
    const reply = await this.open(url);
    const location = reply.headers.get('location');
    if (!location) throw new Error(`${url} answered ${reply.status}: ${await reply.text()}`);
    return new URL(location, url).href;
  }
}

/** Returns the paths that unlink each of a user's identities. */
export async function identitiesOf(user: Client): Promise<string[]> {
  const path = `/users/${user.name}/identities`;
  return (await user.read(path)).items.map(({ id }: { id: number }) => `${path}/${id}`);
}
