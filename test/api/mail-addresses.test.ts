// Verifying an address, and resetting a password through it.
import { describe, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { turnOn } from '../support/second-factor.js';
import { earlierSession } from '../support/sessions.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { later, linkOf, outboxIdle, secretOf, useMailServer } from '../support/smtp.js';

const [smtp, campus] = [useMailServer(), useOidcProvider()];
const shed = useShed(() => ({ ...smtp.settings, SHED_REQUIRE_LOGIN: 'true', SHED_TRUSTED_PROXIES: '1' }));
const NEW_PASSWORD = 'a new and better one';
const GONE = '410 invalid-link';
let clients = 0;

const verified = async (name: string) => smtp.verify(await shed.user(name));
const mailboxOf = (name: string) => shed.admin.read(`/users/${name}/mailbox`);
const confirm = (user: Client, secret: string) => user.post('/address-verifications/confirmation', { secret });
const ask = (email: string, client = `192.0.2.${++clients}`) =>
  shed.anonymous.post('/password-resets', { email }).set('X-Forwarded-For', client);
const reset = (secret: string, fields = {}) =>
  shed.anonymous.post('/password-resets/confirmation', { secret, password: NEW_PASSWORD, ...fields });
const expire = (name: string) => shed.sql('UPDATE mailed_links SET expires_at = now() WHERE user_name = $1', [name]);

async function resetLink(name: string) {
  await ask(`${name}@example.org`).expect(204);
  return secretOf(await smtp.take(`${name}@example.org`, 'Reset'));
}

async function resetsTo(email: string) {
  await outboxIdle(shed);
  return smtp.inbox.filter(
    ({ recipients, subject }) => recipients.includes(email) && /Reset|no password/.test(subject!),
  );
}

describe('verifying an address', () => {
  test('takes a link, which works once and is stored only as a hash', async () => {
    const ada = await shed.user('ada');
    expect(await mailboxOf('ada')).toEqual({ email: 'ada@example.org', verified: false, verifying: null, muted: [] });
    await ada.post('/address-verifications', { email: ' ADA@Example.org ' }).set('Host', 'other.example').expect(202);
    const mail = await smtp.take('ada@example.org', 'Verify');
    expect(linkOf(mail)).toMatch(new RegExp(`^${shed.url}/verify-address#[0-9a-f]{40}$`));
    await outboxIdle(shed);
    expect(await mailboxOf('ada')).toMatchObject({ verified: false, verifying: { mail: 'sent' } });
    const [{ everything }] = await shed.sql("SELECT schema_to_xml('public', true, false, '')::text AS everything");
    expect([everything.includes('ada@example.org'), everything.includes(secretOf(mail))]).toEqual([true, false]);

    const twice = await Promise.all([confirm(ada, secretOf(mail)), confirm(ada, secretOf(mail))]);
    expect(twice.map(({ status }) => status).sort()).toEqual([200, 410]);
    expect(await mailboxOf('ada')).toMatchObject({ verified: true, verifying: null });
    expect((await ada.read('/users/ada/audit?action=user.verify-email')).total).toBe(1);
  });

  test('is refused to a token and to an old session, at either step', async () => {
    const bea = await shed.user('bea');
    const secret = await smtp.askToVerify(bea);
    for (const [stolen, expected] of [
      [await bea.withToken({ scopes: ['manage'] }), '403 insufficient-scope'],
      [await earlierSession(shed, 'bea', 20), '403 stale-sign-in'],
    ] as const) {
      expect(await refusal(stolen.post('/address-verifications', { email: 'thief@example.org' }))).toBe(expected);
      expect(await refusal(confirm(stolen, secret))).toBe(expected);
    }
    await confirm(bea, secret).expect(200);
  });

  test('a token may still change the address, which is then no way in, and the old one is told', async () => {
    const token = await (await verified('cy')).withToken({ scopes: ['manage'] });
    const secret = await resetLink('cy');
    await token.put('/users/cy/email', { email: 'thief@example.org' }).expect(200);
    expect((await smtp.take('cy@example.org', 'address has changed')).text).toMatch(
      /changed to "thief@example.org" by cy with the token \d+/,
    );
    await ask('thief@example.org').expect(204);
    expect(await resetsTo('thief@example.org')).toEqual([]);
    expect(await refusal(reset(secret))).toBe(GONE);

    await token.put('/users/cy/email', { email: 'cy@example.org' }).expect(200);
    expect((await mailboxOf('cy')).verified).toBe(false);
  });

  test('a new address replaces the verified one only when its link is used', async () => {
    const dan = await verified('dan');
    const [replaced, secret] = [
      await smtp.askToVerify(dan, 'typo@example.org'),
      await smtp.askToVerify(dan, 'd@example.org'),
    ];
    expect(await mailboxOf('dan')).toMatchObject({ email: 'dan@example.org', verified: true });
    expect(await refusal(confirm(dan, replaced))).toBe(GONE);
    expect((await confirm(dan, secret).expect(200)).body).toMatchObject({ email: 'd@example.org', verified: true });
    expect((await smtp.take('dan@example.org', 'address has changed')).text).toContain('"d@example.org"');
  });

  test('an equal address gives nothing to a squatter, and its real owner takes it', async () => {
    const [squatter, eve] = [await shed.user('squatter'), await shed.user('eve')];
    await squatter.put('/users/squatter/email', { email: 'eve@lab.example' }).expect(200);
    const bait = await smtp.askToVerify(squatter, 'eve@lab.example');
    expect(await refusal(confirm(shed.anonymous, bait))).toBe('401 login-required');
    expect(await refusal(confirm(eve, bait))).toBe('403 forbidden');
    await ask('eve@lab.example').expect(204);
    expect(await resetsTo('eve@lab.example')).toEqual([]);

    await smtp.verify(eve, 'eve@lab.example');
    expect(await mailboxOf('squatter')).toMatchObject({ email: null, verified: false, verifying: null });
    expect((await squatter.get('/users/squatter/audit').expect(200)).text).not.toContain('"eve"');
    // Asking does not tell that the address is verified. Only its link does.
    expect(await refusal(confirm(squatter, await smtp.askToVerify(squatter, 'eve@lab.example')))).toBe(
      '409 email-taken',
    );
    expect(await refusal(squatter.put('/users/squatter/email', { email: 'eve@lab.example' }))).toBe('409 email-taken');
  });

  test('of two accounts that verify one address at once, one gets it', async () => {
    const users = [await shed.user('twin1'), await shed.user('twin2')];
    const secrets = [];
    for (const user of users) secrets.push(await smtp.askToVerify(user, 'twins@example.org'));
    const replies = await Promise.all(users.map((user, index) => confirm(user, secrets[index]!)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  });

  test('a text that a mail server would read as another address gets no mail', async () => {
    const fay = await shed.user('fay');
    for (const email of ['boss<fay@example.org>', 'a,fay@example.org', 'x:fay@example.org;', 'a@b\r\nBcc: c']) {
      expect(await refusal(fay.post('/address-verifications', { email }))).toBe('400 invalid-request');
    }
    await smtp.verify(fay, "fay.o'neil+shed@example.org");
  });

  test('a user gets ten links a day, which leaves some for the owner of the address', async () => {
    const [pest, gus] = [await shed.user('pest'), await shed.user('gus')];
    const request = () => pest.post('/address-verifications', { email: 'gus@example.org' });
    for (let count = 0; count < 10; count++) await request().expect(202);
    expect(await refusal(request())).toBe('429 rate-limited');
    await outboxIdle(shed);
    smtp.inbox.length = 0;
    await smtp.verify(gus);
  });
});

describe('resetting a password', () => {
  test('ends the sessions, lifts the lock, starts no session, and names the tokens that remain', async () => {
    const hal = await verified('hal');
    const [ci, login] = [await hal.withToken({ name: 'ci' }), await hal.withToken({ endsWithPassword: true })];
    const guess = () => shed.anonymous.post('/auth/login', { name: 'hal', password: 'a guess' });
    for (let count = 0; count < 10; count++) await guess().expect(401);
    await guess().expect(429);

    const secret = await resetLink('hal');
    const expected = { name: 'hal', remainingTokens: [expect.objectContaining({ name: 'ci' })], revokedTokens: [] };
    expect((await shed.anonymous.post('/password-resets/preview', { secret }).expect(200)).body).toEqual(expected);
    expect(await refusal(reset(secret, { password: 'short' }))).toBe('400 invalid-request');
    await hal.get('/me').expect(200);

    expect((await reset(secret).expect(200)).body).toEqual(expected);
    for (const ended of [hal, login]) await ended.get('/me').expect(401);
    await ci.get('/me').expect(200);
    await shed.signIn('hal', NEW_PASSWORD);
    await smtp.take('hal@example.org', 'password has changed');
    expect(await refusal(reset(secret))).toBe(GONE);

    const { body } = await reset(await resetLink('hal'), { revokeTokens: true }).expect(200);
    expect(body).toMatchObject({ remainingTokens: [], revokedTokens: [{ name: 'ci' }] });
    await ci.get('/me').expect(401);
  });

  test('leaves the second factor in the way', async () => {
    const { nextCode } = await turnOn(shed, await verified('hugo'));
    expect((await smtp.take('hugo@example.org', 'How you sign in')).text).toContain('second factor was turned on');
    await reset(await resetLink('hugo')).expect(200);
    const login = { name: 'hugo', password: NEW_PASSWORD };
    expect(await refusal(shed.anonymous.post('/auth/login', login))).toBe('401 code-required');
    await shed.anonymous.post('/auth/login', { ...login, code: await nextCode() }).expect(200);
  });

  test('of several uses at once, one sets its password', async () => {
    await verified('ida');
    const secret = await resetLink('ida');
    const replies = await Promise.all([0, 1, 2, 3].map((each) => reset(secret, { password: `password ${each}` })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 410, 410, 410]);
    await shed.signIn('ida', `password ${replies.findIndex(({ ok }) => ok)}`);
  });

  test.each<[string, (name: string) => PromiseLike<unknown>]>([
    ['expired', expire],
    ['password', (name) => shed.admin.put(`/users/${name}/password`, { password: PASSWORD })],
    ['address', (name) => shed.admin.put(`/users/${name}/email`, { email: `moved.${name}@example.org` })],
    [
      'disabled',
      async (name) => {
        for (const disabled of [true, false]) await shed.admin.patch(`/users/${name}`, { disabled }).expect(200);
      },
    ],
  ])('links of both kinds end: %s', async (name, end) => {
    const user = await verified(name);
    const [toReset, toVerify] = [await resetLink(name), await smtp.askToVerify(user, `other.${name}@example.org`)];
    await end(name);
    expect(await refusal(reset(toReset))).toBe(GONE);
    expect(await refusal(confirm(await shed.signIn(name), toVerify))).toBe(GONE);
  });

  test('a link is good for its own purpose only, and until the next is sent', async () => {
    const jo = await verified('jo');
    const [first, second] = [await resetLink('jo'), await resetLink('jo')];
    expect(await refusal(reset(first))).toBe(GONE);
    expect(await refusal(confirm(jo, second))).toBe(GONE);
    expect(await refusal(reset(await smtp.askToVerify(jo, 'jo2@example.org')))).toBe(GONE);
    expect(await refusal(reset(''))).toBe(GONE);
    await reset(second).expect(200);
  });

  test('an account without a password is given none, and a disabled one gets no mail', async () => {
    await verified('kim');
    await shed.sql("UPDATE users SET password_hash = NULL WHERE name = 'kim'");
    await ask('kim@example.org').expect(204);
    expect((await smtp.take('kim@example.org', 'no password')).text).not.toContain('#');

    await verified('lee');
    await shed.admin.patch('/users/lee', { disabled: true }).expect(200);
    await ask('lee@example.org').expect(204);
    expect(await resetsTo('lee@example.org')).toEqual([]);
  });

  test('an address gets three mails an hour, and one once it has had six in a day', async () => {
    await verified('max');
    const counts = [];
    for (let hour = 0; hour < 3; hour++) {
      for (let count = 0; count < 4; count++)
        await ask('max@example.org')
          .expect(204)
          .then(() => outboxIdle(shed));
      counts.push((await resetsTo('max@example.org')).length);
      await shed.anonymous.post('/password-resets/preview', { secret: secretOf(smtp.inbox.at(-1)!) }).expect(200);
      await later(shed, '61 minutes');
    }
    expect(counts).toEqual([3, 6, 7]);
  });

  test('the command asks for a link, shows the address and turns notices off', async () => {
    const cli = new Cli(await verified('ned'));
    expect(await cli.ok('mail reset-password ned@example.org')).toContain('If an account has verified');
    await smtp.take('ned@example.org', 'Reset');
    expect(await cli.ok('mail mute token-expiry source-failure')).toMatch(
      /ned@example.org \(verified\)\n.*token-expiry, source-failure/,
    );
    expect(await cli.ok('mail unmute token-expiry')).toMatch(/off:? +source-failure$/m);
  });

  test('asking does the same work and meets the same limit, whether or not the address is known', async () => {
    await verified('oz');
    await shed.restart({ ...smtp.settings, SHED_TRUSTED_PROXIES: '1', SHED_RUN_JOBS: 'false' });
    const experience = async (email: string, client: string) => {
      const replies: string[] = [];
      const queries = await shed.queriesOf(async () => {
        for (let count = 0; count < 31; count++) replies.push(await refusal(ask(email, client)));
      });
      return { replies, queries };
    };
    const known = await experience('oz@example.org', '198.51.100.1');
    expect(known.replies.slice(-2)).toEqual(['204 undefined', '429 rate-limited']);
    expect(await experience('nobody@example.org', '198.51.100.2')).toEqual(known);

    await shed.restart(smtp.settings);
    expect(await resetsTo('oz@example.org')).toHaveLength(1);
    expect(await shed.sql("SELECT FROM mails WHERE address = 'nobody@example.org'")).toEqual([]);
  });

  test('with passwords off, no link is sent and an earlier one sets nothing', async () => {
    await verified('pia');
    const secret = await resetLink('pia');
    await shed.restart({ ...smtp.settings, ...campus.settingsAs('CAMPUS'), SHED_PASSWORDS: 'off' });
    expect(await refusal(ask('pia@example.org'))).toBe('403 passwords-off');
    expect(await refusal(reset(secret))).toBe('403 passwords-off');
  });
});
