import { describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { turnOn } from '../support/second-factor.js';
import { earlierSession } from '../support/sessions.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { identitiesOf, Traveller } from './support.js';

const campus = useOidcProvider();
const shed = useShed(() => campus.settingsAs('CAMPUS', { LABEL: 'Campus' }));
const traveller = () => new Traveller(shed, campus, 'campus');
const ticketOf = async (sub: string) => (await traveller().signIn({ sub })).pending.ticket as string;
const signUp = (body: object) => shed.anonymous.post('/auth/sign-up', body);
const actionsOf = async (name: string) =>
  (await shed.admin.read(`/users/${name}/audit`)).items.map(({ action }: { action: string }) => action).reverse();

const aged = ({ name }: Client) => earlierSession(shed, name, 20);

describe('an unknown identity', () => {
  test('opens no account by an equal name or address, and creates none unasked', async () => {
    await shed.user('ada');
    const { total } = await shed.admin.read('/users');
    const reply = await traveller().signIn({
      sub: 'twin',
      preferred_username: 'ADA',
      email: 'ada@example.org',
      email_verified: true,
    });
    expect(reply).toMatchObject({
      code: 'account-needed',
      pending: { heldBy: null, newAccount: { name: 'ada', nameTaken: true, emailTaken: true } },
    });
    expect([reply.token, (await shed.admin.read('/users')).total]).toEqual([undefined, total]);

    const { ticket } = reply.pending;
    expect(await refusal(signUp({ ticket, name: 'Ada' }))).toBe('409 name-taken');
    expect(await refusal(signUp({ ticket, name: 'twin', email: 'ada@example.org' }))).toBe('409 email-taken');
    const { body } = await signUp({ ticket, name: 'twin' }).expect(201);
    expect(await shed.as(body.token).read('/me')).toMatchObject({ name: 'twin', email: null });
    expect((await shed.admin.read('/users?q=ada')).items).toMatchObject([{ name: 'ada', providers: [] }]);
    expect(await actionsOf('twin')).toEqual(['user.create', 'user.link']);
  });

  test('has a ticket that works once, also when it is sent twice at once', async () => {
    const ticket = await ticketOf('eager');
    const replies = await Promise.all(['eager1', 'eager2'].map((name) => signUp({ ticket, name })));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 400]);
    expect(await refusal((await shed.signIn('ada')).post('/identities', { ticket }))).toBe('400 oauth-failed');
  });

  test('has a ticket that is stored as a hash, and ends with time or with the next one', async () => {
    const [replaced, expired] = [await ticketOf('slow'), await ticketOf('slow')];
    expect(JSON.stringify(await shed.sql('SELECT * FROM pending_identities'))).not.toContain(expired);
    expect(await refusal(signUp({ ticket: replaced, name: 'slow' }))).toBe('400 oauth-failed');
    await shed.sql('UPDATE pending_identities SET expires_at = $1', [new Date(Date.now() - 1000)]);
    expect(await refusal(signUp({ ticket: expired, name: 'slow' }))).toBe('400 oauth-failed');
  });

  test('is linked by a fresh sign-in to the account, and by nothing less', async () => {
    const [user, ticket] = [await shed.user('linker'), await ticketOf('linker')];
    const [stale, token] = [await aged(user), await user.withToken({ scopes: ['manage'] })];
    for (const path of ['/identities', '/auth/campus/link']) {
      expect(await refusal(stale.post(path, { ticket }))).toBe('403 stale-sign-in');
      expect(await refusal(token.post(path, { ticket }))).toBe('403 insufficient-scope');
    }
    expect((await user.post('/identities', { ticket }).expect(201)).body).toMatchObject({
      label: 'Campus',
      usable: true,
    });
    expect((await traveller().signIn({ sub: 'linker' })).name).toBe('linker');
  });

  test('is not linked by the password alone, if the account has a second factor', async () => {
    const { nextCode } = await turnOn(shed, await shed.user('guarded'));
    const [ticket, login] = [await ticketOf('guarded'), { name: 'guarded', password: PASSWORD }];
    const halfway = await shed.anonymous.post('/auth/login', login);
    expect([halfway.body.code, halfway.body.token]).toEqual(['code-required', undefined]);
    expect(await refusal(signUp({ ticket, name: 'guarded' }))).toBe('409 name-taken');
    const { body } = await shed.anonymous.post('/auth/login', { ...login, code: await nextCode() }).expect(200);
    await shed.as(body.token).post('/identities', { ticket }).expect(201);
  });
});

describe('a link that an account began', () => {
  test("attaches nothing in another browser, so a victim cannot be sent on the sender's trip", async () => {
    const sender = await shed.user('sender');
    const own = await (await traveller().beginLink(sender)).leave();
    const victim = traveller();
    const callback = await victim.visit({ sub: 'victim' }, (query) =>
      own.searchParams.forEach((value, name) => query.set(name, value)),
    );
    expect((await victim.comeBack(callback)).code).toBe('oauth-failed');
    expect(await identitiesOf(sender)).toEqual([]);
  });

  test.each([
    ['signing out', 'leaver', (user: Client) => user.post('/auth/logout').expect(204)],
    [
      'a reset',
      'robbed',
      ({ name }: Client) => shed.admin.put(`/users/${name}/password`, { password: PASSWORD }).expect(204),
    ],
  ])('does not outlast %s', async (_, name, end) => {
    const user = await shed.user(name);
    const browser = await traveller().beginLink(user);
    const callback = await browser.visit({ sub: name });
    await end(user);
    expect((await browser.comeBack(callback)).detail).toBe(`The session of ${name} has ended, so nothing was linked.`);
  });
});

describe('an identity that a stray account holds', () => {
  const move = async (user: Client, sub: string, from?: string) =>
    user.post('/identities', { ticket: (await traveller().link(user, { sub })).pending.ticket, from });

  test('moves when its holder says so, and the stray account is closed', async () => {
    const person = { sub: 'stray', email: 'work@example.org', email_verified: true };
    const [real, stray] = [await shed.user('real'), await traveller().signUp(person, 'real-2')];
    const token = await stray.withToken();
    expect(await traveller().link(real, person)).toMatchObject({
      code: 'identity-taken',
      pending: { heldBy: 'real-2' },
    });
    expect((await move(real, 'stray')).body.code).toBe('identity-taken');
    const { ticket } = (await traveller().link(real, person)).pending;
    expect(await refusal(signUp({ ticket, name: 'real-3' }))).toBe('409 identity-taken');

    expect((await move(real, 'stray', 'real-2')).status).toBe(201);
    expect((await traveller().signIn(person)).name).toBe('real');
    for (const ended of [stray, token]) await ended.get('/me').expect(401);
    await real.put('/users/real/email', { email: 'work@example.org' }).expect(200);
    expect((await actionsOf('real-2')).slice(-2)).toEqual(['user.unlink', 'user.update']);
  });

  test('stays while something depends on that account, and the advice works', async () => {
    const [real, stray] = [await shed.user('owner'), await traveller().signUp({ sub: 'busy' }, 'owner-2')];
    const path = await stray.create('sorter');
    await stray.post('/groups', { name: 'crew' }).expect(201);
    expect((await move(real, 'busy', 'owner-2')).body).toMatchObject({
      code: 'last-sign-in',
      detail: expect.stringContaining('owner-2/sorter'),
    });
    await stray.put(`${path}/controller`, { controller: 'owner' }).expect(200);
    expect((await move(real, 'busy', 'owner-2')).body.detail).toContain('last admin of crew');
    await stray.put('/groups/crew/members/owner', { role: 'admin' }).expect(200);
    expect((await move(real, 'busy', 'owner-2')).status).toBe(201);
  });

  test('leaves an account that has a password open, and does not leave a disabled one', async () => {
    const [first, second] = [await shed.user('first'), await shed.user('second')];
    await traveller().link(first, { sub: 'shared' });
    expect((await move(second, 'shared', 'first')).status).toBe(201);
    await shed.admin.patch('/users/second', { disabled: true }).expect(200);
    expect((await move(await shed.signIn('first'), 'shared', 'second')).body.code).toBe('account-disabled');
  });
});

describe('unlinking', () => {
  test("takes a fresh sign-in, and ends the user's other sessions", async () => {
    const user = await shed.user('parting');
    const byProvider = shed.as((await traveller().link(user, { sub: 'parting' })).token);
    const [path] = (await identitiesOf(user)) as [string];
    expect(await refusal((await aged(user)).delete(path))).toBe('403 stale-sign-in');
    await (await shed.signIn('ada')).delete(path.replace('parting', 'ada')).expect(404);

    const renewed = shed.as((await user.delete(path).expect(200)).body.session.token);
    await byProvider.get('/me').expect(401);
    await renewed.delete(path).expect(404);
    expect((await traveller().signIn({ sub: 'parting' })).code).toBe('account-needed');
    expect((await actionsOf('parting')).slice(-2)).toEqual(['user.link', 'user.unlink']);
  });

  test('leaves a way in, also when two are unlinked at once; only a site admin takes the last', async () => {
    const user = await traveller().signUp({ sub: 'double' });
    await traveller().link(user, { sub: 'double-too' });
    const replies = await Promise.all((await identitiesOf(user)).map((path) => user.delete(path)));
    const done = replies.filter(({ status }) => status === 200);
    expect(done).toHaveLength(1);

    const renewed = shed.as(done[0]!.body.session.token, 'double');
    const [last] = (await identitiesOf(renewed)) as [string];
    expect(await refusal(renewed.delete(last))).toBe('409 last-sign-in');
    expect((await shed.admin.delete(last).expect(200)).body).toEqual({ session: null });
  });
});
