import { afterEach, describe, expect, test } from '@jest/globals';
import { generateKeyPair } from 'jose';
import { importBuilt } from '../support/built.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { useShed } from '../support/shed.js';
import { identitiesOf, Traveller } from './support.js';

const campus = useOidcProvider({ closingSlash: true });
// Like ORCID, this one has no scope but `openid`, and takes the secret only in the form.
const scholar = useOidcProvider({
  configuration: {
    scopes: ['openid'],
    claims: { openid: ['sub', 'given_name', 'family_name'] },
    clientAuthMethods: ['client_secret_post'],
  },
});
const settings = () => ({
  ...campus.settingsAs('CAMPUS', { LABEL: 'Campus Login' }),
  ...scholar.settingsAs('SCHOLAR_ID'),
});
const shed = useShed(settings);
const atCampus = () => new Traveller(shed, campus, 'campus');
const ada = { sub: 'u-1', preferred_username: 'Ada', email: 'Ada@example.org', email_verified: true };
const failed = (reason: string | RegExp) => ({ code: 'oauth-failed', detail: expect.stringMatching(reason) });

afterEach(() => void Object.assign(campus, { forgery: undefined, isDown: false }));

test('the shed names its providers, and none of their secrets', async () => {
  const about = await shed.anonymous.read('/about');
  expect(about).toMatchObject({ passwords: true, providers: ['campus', 'scholar-id'] });
  expect(about.providerDetails).toEqual([
    { name: 'campus', label: 'Campus Login', signup: 'open' },
    { name: 'scholar-id', label: 'SCHOLAR_ID', signup: 'open' },
  ]);
});

test('a provider that is down stops neither the shed nor a sign-in once it is back', async () => {
  campus.isDown = true;
  await shed.restart(settings());
  expect((await shed.anonymous.get('/auth/campus')).body).toMatchObject(
    failed(/^Campus Login cannot be used now.*503/),
  );
  const { headers } = await shed.anonymous.get('/auth/campus?returnTo=/sign-in?attempt=1').accept('html').expect(302);
  expect(headers.location).toMatch(`${shed.url}/sign-in?attempt=1#error=oauth-failed&detail=Campus+Login+cannot`);
  campus.isDown = false;
  expect(Object.fromEntries((await atCampus().leave()).searchParams)).toMatchObject({
    scope: 'openid profile email',
    code_challenge_method: 'S256',
    nonce: expect.stringMatching(/^.{43}$/),
  });
});

test('an account starts from the userinfo, and is found again by the subject alone', async () => {
  expect(await (await atCampus().signUp(ada, 'ada')).read('/me')).toMatchObject({
    email: 'ada@example.org',
    providers: ['campus'],
    hasPassword: false,
  });
  expect((await atCampus().signIn({ sub: 'u-1', preferred_username: 'countess' })).name).toBe('ada');
});

test('a provider with only the scope `openid` and no address gives an account too', async () => {
  const traveller = () => new Traveller(shed, scholar, 'scholar-id');
  const person = { sub: '0000-0002-0000-0001', given_name: 'Zoë', family_name: 'de Forêt' };
  expect((await traveller().leave()).searchParams.get('scope')).toBe('openid');
  expect((await traveller().signIn(person)).pending).toMatchObject({
    login: 'Zoë de Forêt',
    newAccount: { name: 'zoe-de-foret', email: null },
  });
  expect((await (await traveller().signUp(person, 'zoe')).read('/me')).email).toBeNull();
});

test.each([
  ['an unverified address', { email: 'said@example.org' }, 'said'],
  ['claims of the wrong type', { preferred_username: 7, email: ['a@example.org'], email_verified: true }, ''],
  ['claims that cannot be stored', { preferred_username: 'a\0b', email: 'a\0@example.org', email_verified: true }, ''],
])('%s does not reach the account', async (_, claims, name) => {
  expect((await atCampus().signIn({ sub: 'odd', ...claims })).pending.newAccount).toMatchObject({ name, email: null });
});

describe('a callback is refused', () => {
  test.each([
    ['issuer', { iss: 'http://127.0.0.1:1' }, /"iss"/],
    ['audience', { aud: 'another-client' }, /"aud"/],
    ['nonce', { nonce: 'another' }, /"nonce"/],
    ['time', { exp: 1 }, /"exp"/],
    ['subject', { sub: 'u-2' }, /"sub"/],
  ])('if its ID token has the wrong %s', async (_, claims, reason) => {
    campus.forgery = { claims };
    expect(await atCampus().signIn(ada)).toMatchObject(failed(reason));
  });

  test('if its ID token is signed with another key, and not if it is merely signed anew', async () => {
    campus.forgery = { key: (await generateKeyPair('RS256')).privateKey };
    expect(await atCampus().signIn(ada)).toMatchObject(failed('signature'));
    campus.forgery = {};
    expect((await atCampus().signIn(ada)).name).toBe('ada');
  });

  test.each([
    ['state', 'another', /"state"/],
    ['iss', 'http://127.0.0.1:1', /"iss"/],
    ['code', 'another', /invalid_grant/],
  ])('with a wrong %s', async (parameter, value, reason) => {
    const traveller = atCampus();
    const callback = new URL(await traveller.visit(ada));
    callback.searchParams.set(parameter, value);
    expect(await traveller.comeBack(callback.href)).toMatchObject(failed(reason));
  });

  test("in another browser, at another provider's route, and for the second time", async () => {
    const traveller = atCampus();
    const callback = await traveller.visit(ada);
    expect(await atCampus().comeBack(callback)).toMatchObject(failed('"state"'));
    expect(await traveller.comeBack(callback.replace('/campus/', '/scholar-id/'))).toMatchObject(failed('"state"'));
    expect((await traveller.comeBack(callback)).name).toBe('ada');
    expect(await traveller.comeBack(callback)).toMatchObject(failed('"state"'));
  });

  test('with a used code, even if the browser kept its cookie', async () => {
    const traveller = atCampus();
    const callback = await traveller.visit(ada);
    const replies = await Promise.all([traveller.comeBack(callback), traveller.comeBack(callback)]);
    expect(replies).toContainEqual(expect.objectContaining(failed('invalid_grant')));
  });

  test('with an expired code', async () => {
    const traveller = atCampus();
    const callback = await traveller.visit(ada);
    const code = await campus.provider.AuthorizationCode.find(new URL(callback).searchParams.get('code'));
    await code.adapter.upsert(code.jti, { ...(await code.adapter.find(code.jti)), exp: 1 }, 60);
    expect(await traveller.comeBack(callback)).toMatchObject(failed('invalid_grant'));
  });

  test("with a code from someone else's trip, whose PKCE verifier this browser lacks", async () => {
    const [thief, stolen] = [atCampus(), new URL(await atCampus().visit(ada))];
    stolen.searchParams.set('state', (await thief.leave()).searchParams.get('state')!);
    expect(await thief.comeBack(stolen.href)).toMatchObject(failed('invalid_grant'));
  });

  test('if the PKCE challenge was stripped on the way', async () => {
    const traveller = atCampus();
    const strip = (query: URLSearchParams) =>
      ['code_challenge', 'code_challenge_method'].forEach((name) => query.delete(name));
    expect(await traveller.comeBack(await traveller.visit(ada, strip))).toMatchObject(failed('invalid_request'));
  });

  test('if the provider goes down halfway', async () => {
    const traveller = atCampus();
    const callback = await traveller.visit(ada);
    campus.isDown = true;
    expect(await traveller.comeBack(callback)).toMatchObject(failed(/did not confirm.*503/));
  });
});

test("naming an issuer does not open its private address to users' URLs", async () => {
  const { fetcherFor } = await importBuilt('platform/outbound/fetcher');
  const fetching = fetcherFor(shed.running.settings).bytes(`${campus.url}/jwks`, { maxBytes: 10_000, seconds: 10 });
  await expect(fetching).rejects.toMatchObject({ code: 'fetch-refused' });
});

test('an identity follows its issuer when names change, and a name that is repointed opens no account', async () => {
  await shed.restart({ ...campus.settingsAs('RENAMED'), ...scholar.settingsAs('CAMPUS') });
  expect((await new Traveller(shed, scholar, 'campus').signIn(ada)).code).toBe('account-needed');
  const { token } = await new Traveller(shed, campus, 'renamed').signIn(ada);
  expect(await shed.as(token).read('/me')).toMatchObject({ name: 'ada', providers: ['renamed'] });
});

test('a wrong secret or issuer is named, and an identity of a provider that is gone is no way in', async () => {
  await shed.restart({
    ...campus.settingsAs('CAMPUS'),
    ...scholar.settingsAs('SCHOLAR', { CLIENT_SECRET: 'mistyped' }),
    ...campus.settingsAs('ALIAS', { ISSUER: campus.url.replace('127.0.0.1', 'localhost') }),
  });
  expect(await new Traveller(shed, scholar, 'scholar').signIn(ada)).toMatchObject(failed('invalid_client'));
  expect((await shed.anonymous.get('/auth/alias')).body).toMatchObject(failed(`its issuer is ${campus.url}`));

  await shed.sql(
    `INSERT INTO identities (issuer, subject, provider, user_name) VALUES ('https://gone.example', '1', 'gone', 'ada')`,
  );
  const user = shed.as((await atCampus().signIn(ada)).token, 'ada');
  const [working, gone] = await identitiesOf(user);
  expect((await user.delete(working!)).body.code).toBe('last-sign-in');
  await user.delete(gone!).expect(200);
});

test('a browser that is over the rate limit gets a page, and a program the problem', async () => {
  await shed.restart({ ...settings(), SHED_RATE_LIMIT: '1' });
  await shed.anonymous.get('/about').expect(200);
  const page = await shed.anonymous.get('/auth/campus/callback?code=1').accept('html').expect(429);
  expect([page.type, page.text]).toEqual(['text/html', expect.stringMatching(/Try again in \d+ s\. Then reload/)]);
  expect((await shed.anonymous.get('/auth/campus/callback?code=1')).body.code).toBe('rate-limited');
});
