import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Browser, OAuthProviders, type Person } from '../support/oauth-providers.js';
import { useShed } from '../support/shed.js';

const providers = new OAuthProviders();
beforeAll(() => providers.start());
afterAll(() => providers.stop());
const shed = useShed(() => providers.settings);

const newBrowser = () => new Browser(providers, shed.url);
const signIn = (provider: string, person: Person | 'denies') => newBrowser().signIn(provider, person);
const accountOf = async (provider: string, person: Person) =>
  shed.as((await signIn(provider, person)).token).read('/me');
const github = (id: number, login: string, emails: unknown = []) => ({
  profile: { id, login, name: null, email: null },
  emails,
});
const google = (sub: string, email: string, verified = true) => ({ profile: { sub, email, email_verified: verified } });

test('GitHub: an account with no public e-mail gets its verified primary address and a working JWT', async () => {
  const emails = [
    { email: 'old@example.org', primary: false, verified: true, visibility: null },
    { email: 'Hidden@example.org', primary: true, verified: true, visibility: 'private' },
  ];
  expect(await accountOf('github', github(1, 'Tool-Author', emails))).toMatchObject({
    name: 'tool-author',
    email: 'hidden@example.org',
    providers: ['github'],
    hasPassword: false,
  });
});

test.each([
  ['no address', 2, []],
  ['only an unverified address', 3, [{ email: 'claimed@example.org', primary: true, verified: false }]],
  ['a refusal for its addresses', 4, null],
  ['an error page for its addresses', 5, '<html>'],
])('GitHub: an account with %s signs in without one', async (_, id, emails) => {
  expect(await accountOf('github', github(id, `plain${id}`, emails))).toMatchObject({
    name: `plain${id}`,
    email: null,
  });
});

test('Google: an account gets a name from its address, and a working JWT', async () => {
  expect(await accountOf('google', google('107', 'Core+Lab@example.org'))).toMatchObject({
    name: 'core-lab',
    email: 'core+lab@example.org',
    providers: ['google'],
  });
  expect(await accountOf('google', google('108', 'said@example.org', false))).toMatchObject({
    name: 'said',
    email: null,
  });
});

test("an account is bound to the provider's id, not to its login name or address", async () => {
  expect((await accountOf('github', github(1, 'renamed'))).name).toBe('tool-author');
});

test.each([
  ['name', 'github', github(99, 'Tool-Author'), { name: 'tool-author', nameTaken: true }],
  ["site admin's name", 'github', github(98, 'admin'), { name: 'admin', nameTaken: true }],
  ['address', 'google', google('1', 'hidden@example.org'), { name: 'hidden', emailTaken: true }],
])(
  'an equal %s gives neither that account nor a second one, until the person chooses',
  async (_, provider, person, newAccount) => {
    const { code, pending } = await signIn(provider, person);
    expect([code, pending.newAccount]).toMatchObject(['account-needed', newAccount]);
    const name = `chosen-${newAccount.name}`;
    const { body } = await shed.anonymous.post('/auth/sign-up', { ticket: pending.ticket, name }).expect(201);
    expect(await shed.as(body.token).read('/me')).toMatchObject({ name, email: null, siteAdmin: false });
  },
);

describe.each([
  ['github', github(1, 'tool-author')],
  ['google', google('107', 'core+lab@example.org')],
])('%s refuses a callback', (provider, person) => {
  const failure = async (reply: Promise<Response>) => `${(await reply).status} ${(await (await reply).json()).code}`;

  test('with a wrong or missing state, in another browser, or for the second time', async () => {
    const browser = newBrowser();
    for (const change of [
      (url) => url.replace(/state=./, 'state='),
      (url) => url.replace(/&state=.*/, ''),
      (url) => url.replace('/callback', ''),
    ]) {
      expect(await failure(browser.open(change(await browser.visit(provider, person))))).toBe('400 oauth-failed');
    }
    const callback = await browser.visit(provider, person);
    expect(await failure(newBrowser().open(callback))).toBe('400 oauth-failed');
    expect((await browser.open(callback)).status).toBe(200);
    expect(await failure(browser.open(callback))).toBe('400 oauth-failed');
  });

  test("with a code from someone else's trip, whose PKCE verifier this browser lacks", async () => {
    const [thief, stolen] = [newBrowser(), new URL(await newBrowser().visit(provider, person))];
    stolen.searchParams.set('state', new URL(await thief.visit(provider, 'denies')).searchParams.get('state')!);
    expect((await (await thief.open(stolen.href)).json()).detail).toMatch(/bad_verification_code|invalid_grant/);
  });

  test('with a code that the provider does not know, or after the person declined', async () => {
    const browser = newBrowser();
    expect(await failure(browser.open((await browser.visit(provider, person)).replace('code=', 'code=x')))).toBe(
      '400 oauth-failed',
    );
    expect(await signIn(provider, 'denies')).toMatchObject({
      code: 'oauth-failed',
      detail: expect.stringContaining('access_denied'),
    });
  });
});

test('a browser can ask to come back to a page of this site, and of no other', async () => {
  const browser = newBrowser();
  const land = async (person: Person | 'denies') =>
    (await browser.open(await browser.visit('github', person, '?returnTo=/view/a'))).headers.get('location');
  expect(await land(github(1, 'tool-author'))).toMatch(`${shed.url}/view/a#token=ey`);
  expect(await land(github(60, 'asked'))).toMatch(/\/view\/a#error=account-needed&.*&pending=/);
  expect(await land('denies')).toMatch(`${shed.url}/view/a#error=oauth-failed`);
  for (const target of ['//example.org', '/%5Cexample.org', 'https://example.org']) {
    await shed.anonymous.get(`/auth/github?returnTo=${target}`).expect(400);
  }
});

test('a provider can be added to an account, unless it belongs to another', async () => {
  const { token } = await shed.user('linker');
  const link = async (person: Person) => {
    const browser = newBrowser();
    await browser.open(`${shed.url}/api/v1/auth/github/link`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
    });
    return browser.signIn('github', person);
  };
  expect((await link(github(1, 'tool-author'))).code).toBe('identity-taken');
  expect((await link(github(50, 'elsewhere'))).name).toBe('linker');
  expect((await accountOf('github', github(50, 'elsewhere'))).name).toBe('linker');
});

test('a disabled account and a closed sign-up hold for providers too', async () => {
  await shed.admin.patch('/users/plain2', { disabled: true }).expect(200);
  await shed.restart({
    ...providers.settings,
    SHED_SIGNUP: 'closed',
    SHED_GOOGLE_CLIENT_ID: '',
    SHED_GOOGLE_CLIENT_SECRET: '',
  });
  expect((await signIn('github', github(2, 'plain2'))).code).toBe('account-disabled');
  expect((await signIn('github', github(77, 'newcomer'))).code).toBe('signup-closed');
  expect((await signIn('github', github(1, 'tool-author'))).name).toBe('tool-author');
  await shed.anonymous.get('/auth/google').expect(404);
});

test("an identity of the first release is bound to the server of the next start, and another server's ids open nothing", async () => {
  await shed.sql(`UPDATE identities SET issuer = provider`);
  await shed.restart(providers.settings);
  expect((await signIn('github', github(1, 'renamed'))).name).toBe('tool-author');
  const elsewhere = providers.settings.SHED_GITHUB_URL.replace('127.0.0.1', 'localhost');
  await shed.restart({ ...providers.settings, SHED_GITHUB_URL: elsewhere });
  expect((await signIn('github', github(1, 'stranger'))).name).toBe('stranger');
});
