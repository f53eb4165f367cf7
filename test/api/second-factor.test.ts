import { describe, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { refusal } from '../support/client.js';
import { codeOf, turnOn } from '../support/second-factor.js';
import { earlierSession, useSecondInstance } from '../support/sessions.js';
import { PASSWORD, useShed } from '../support/shed.js';

const shed = useShed({ SHED_TRUSTED_PROXIES: '1' });
const second = useSecondInstance(shed);
const PATH = '/me/second-factor';
const NEW = 'another long password';

const logIn = (name: string, code?: string, instance = shed) =>
  instance.anonymous.post('/auth/login', { name, password: PASSWORD, code });
const protectedUser = async (name: string) => turnOn(shed, await shed.user(name));
const auditOf = async (name: string) => (await shed.admin.read(`/users/${name}/audit`)).items;
/** A code of an hour ago is wrong, but for three chances in a million. */
const wrongCode = (secret: string) => codeOf(secret, -120);

test("the tests' own codes are those of RFC 6238", () => {
  const key = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
  expect([59_000, 1_111_111_109_000].map((time) => codeOf(key, 0, time))).toEqual(['287082', '081804']);
});

describe('turning it on', () => {
  test('takes a fresh sign-in and a right code, and ends the other sessions', async () => {
    const user = await shed.user('ada');
    const [stale, token] = [await earlierSession(shed, 'ada', 11), await user.withToken({ scopes: ['manage'] })];
    const { secret, uri } = (await user.post(`${PATH}/setup`).expect(200)).body;
    expect(uri).toMatch(
      `otpauth://totp/Galaxy%20Shed%20at%20localhost:ada?issuer=Galaxy%20Shed%20at%20localhost&secret=${secret}`,
    );
    const request = { secret, code: codeOf(secret) };
    expect(await refusal(stale.post(PATH, request))).toBe('403 stale-sign-in');
    expect(await refusal(token.post(PATH, request))).toBe('403 insufficient-scope');
    expect(await refusal(user.post(PATH, { secret, code: wrongCode(secret) }))).toBe('401 wrong-code');
    expect(await refusal(user.post(PATH, { ...request, secret: 'AAAA' }))).toBe('400 invalid-request');
    await logIn('ada').expect(200);

    const { body } = await user.post(PATH, request).expect(200);
    expect([new Set(body.recoveryCodes).size, body.remainingTokens.length]).toEqual([10, 1]);
    for (const ended of [user, stale]) await ended.get('/me').expect(401);
    expect(await shed.as(body.session.token).read('/users/ada/second-factor')).toEqual({
      since: expect.any(String),
      recoveryCodesLeft: 10,
      requiredBy: [],
    });
    expect(await refusal(logIn('ada', request.code))).toBe('401 wrong-code');

    const kept = JSON.stringify([await auditOf('ada'), await shed.sql('SELECT recovery_hashes FROM second_factors')]);
    for (const hidden of [secret, body.recoveryCodes[0], body.recoveryCodes[0].replaceAll('-', '')])
      expect(kept).not.toContain(hidden);
  });

  test('can revoke the tokens, and does not make the sign-in fresher', async () => {
    const token = await (await shed.user('careful')).withToken();
    const { body } = await turnOn(shed, await earlierSession(shed, 'careful', 9), { revokeTokens: true });
    await token.get('/me').expect(401);
    const claims = JSON.parse(Buffer.from(body.session.token.split('.')[1], 'base64url').toString());
    expect(claims.iat - claims.auth_time).toBeGreaterThanOrEqual(9 * 60);
  });

  test('twice at once leaves one factor, whose recovery codes are those that were shown', async () => {
    const user = await shed.user('twice');
    const secrets = [(await user.post(`${PATH}/setup`)).body.secret, (await user.post(`${PATH}/setup`)).body.secret];
    const replies = await Promise.all(secrets.map((secret) => user.post(PATH, { secret, code: codeOf(secret) })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 401]);
    await logIn('twice', replies.find(({ ok }) => ok)!.body.recoveryCodes[0]).expect(200);
  });
});

describe('signing in', () => {
  test('asks for a code only after the right password, and spends none on a wrong one', async () => {
    const { nextCode } = await protectedUser('asked');
    const code = await nextCode();
    for (const sent of [undefined, code]) {
      const guess = { name: 'asked', password: 'a guess', code: sent };
      expect(await refusal(shed.anonymous.post('/auth/login', guess))).toBe('401 wrong-password');
    }
    for (const none of [undefined, '', ' ']) expect(await refusal(logIn('asked', none))).toBe('401 code-required');
    await logIn('asked@example.org', ` ${code.slice(0, 3)} ${code.slice(3)}`).expect(200);
  });

  test('takes the codes next to the present one, and neither expired nor later ones', async () => {
    const { secret, nextCode } = await protectedUser('drifting');
    const period = () => Math.floor(Date.now() / 30_000);
    const statuses: number[] = [];
    for (const steps of [-2, -1, 0, 1, 2]) {
      // An attempt during which the period changes shows nothing, and is made again.
      for (let began; began !== period();) {
        await nextCode();
        began = period();
        statuses[steps + 2] = (await logIn('drifting', codeOf(secret, steps))).status;
      }
    }
    expect(statuses).toEqual([401, 200, 200, 200, 401]);
  });

  test('takes a code once, also from several requests at once on two instances', async () => {
    const { secret, nextCode, recoveryCodes } = await protectedUser('once');
    for (const code of [await nextCode(), recoveryCodes[0]]) {
      const replies = await Promise.all([shed, second, shed, second].map((instance) => logIn('once', code, instance)));
      expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401, 401]);
    }
    await logIn('once', codeOf(secret, 1)).expect(200);
    expect((await logIn('once', codeOf(secret)).expect(401)).body.detail).toBe('The code was used already.');
  });

  test('takes a recovery code however it is typed, and records its use', async () => {
    const { user, recoveryCodes } = await protectedUser('lost');
    const typings = [
      (code: string) => code.toLowerCase(),
      (code: string) => ` ${code.replaceAll('-', ' ')}\r\n`,
      (code: string) => code.replaceAll('-', '').replaceAll('O', '0').replaceAll('I', '1'),
      (code: string) => code.replaceAll('-', '–'),
    ];
    for (const [index, typed] of typings.entries()) await logIn('lost', typed(recoveryCodes[index]!)).expect(200);
    expect(await refusal(logIn('lost', recoveryCodes[0]))).toBe('401 wrong-code');
    expect(await refusal(logIn('lost', (await protectedUser('other')).recoveryCodes[0]))).toBe('401 wrong-code');
    expect((await user.read('/users/lost/second-factor')).recoveryCodesLeft).toBe(6);
    expect((await auditOf('lost'))[0]).toMatchObject({ action: 'user.recovery-code-used', details: { left: 6 } });
  });

  test('allows five guesses from all addresses and instances together, and then ever fewer', async () => {
    const { user, secret, nextCode, recoveryCodes } = await protectedUser('guessed');
    const guess = (n: number) =>
      logIn('guessed', wrongCode(secret), n % 2 ? shed : second).set('X-Forwarded-For', `192.0.2.${n}`);
    const answers = await Promise.all(Array.from({ length: 12 }, (_, n) => refusal(guess(n))));
    expect(answers.sort()).toEqual([...Array(5).fill('401 wrong-code'), ...Array(7).fill('403 too-many-codes')]);
    expect(await refusal(logIn('guessed', await nextCode()))).toBe('403 too-many-codes');
    expect(await refusal(user.post(`${PATH}/off`, { code: await nextCode() }))).toBe('403 too-many-codes');

    await shed.sql("UPDATE second_factors SET locked_until = now() - interval '1 second' WHERE user_name = 'guessed'");
    await guess(1).expect(401);
    expect(Number((await guess(2).expect(403)).headers['retry-after'])).toBeGreaterThan(60);
    // A thief's guesses do not shut the user out.
    await logIn('guessed', recoveryCodes[0]).expect(200);
    await logIn('guessed', await nextCode()).expect(200);
  });
});

describe('it is not bypassed', () => {
  test('by baseauth, or by a key that baseauth gave before', async () => {
    const user = await shed.user('planemo');
    const baseauth = (password = PASSWORD) =>
      shed.anonymous.request('get', '/api/authenticate/baseauth').auth('planemo', password);
    const current = (key?: string) => shed.anonymous.request('get', `/api/users/current?key=${key}`);
    const { api_key: key } = (await baseauth().expect(200)).body;
    const token = await user.withToken();
    await turnOn(shed, user);
    await current(key).expect(401);
    expect((await baseauth().expect(401)).body).toMatchObject({
      err_code: 401001,
      err_msg: expect.stringContaining('API token'),
    });
    expect(await refusal(baseauth('a guess'))).toBe('401 wrong-password');
    await current(token.token).expect(200);
  });

  test('by a change of password, which gives a session', async () => {
    const { user, nextCode } = await protectedUser('changer');
    const token = await user.withToken({ scopes: ['manage'] });
    const change = { currentPassword: PASSWORD, password: NEW };
    for (const send of [token.put, token.post])
      expect(await refusal(send('/users/changer/password', change))).toBe('401 code-required');
    await token.post('/users/changer/password', { ...change, code: await nextCode() }).expect(200);
  });

  test("by an admin's reset, which only lifts the lock on codes", async () => {
    const { secret, nextCode } = await protectedUser('reset');
    for (let guess = 0; guess < 5; guess++) await logIn('reset', wrongCode(secret)).expect(401);
    await shed.admin.put('/users/reset/password', { password: PASSWORD }).expect(204);
    expect(await refusal(logIn('reset'))).toBe('401 code-required');
    await logIn('reset', await nextCode()).expect(200);
  });

  test("by setting up another app, or by a site admin's power over their own account", async () => {
    const { user, nextCode, recoveryCodes } = await protectedUser('mover');
    await shed.admin.patch('/users/mover', { siteAdmin: true }).expect(200);
    expect(await refusal(user.delete('/users/mover/second-factor'))).toBe('403 forbidden');
    const { secret } = (await user.post(`${PATH}/setup`)).body;
    expect(await refusal(user.post(PATH, { secret, code: codeOf(secret) }))).toBe('401 code-required');

    await user.post(PATH, { secret, code: codeOf(secret), currentCode: recoveryCodes[0] }).expect(200);
    for (const earlier of [await nextCode(), recoveryCodes[1]]) await logIn('mover', earlier).expect(401);
    await logIn('mover', codeOf(secret)).expect(200);
  });

  test('by the command, which asks for the code or takes it as a flag', async () => {
    const { nextCode } = await protectedUser('typist');
    const cli = new Cli(shed.anonymous);
    expect(await cli.fails('login typist', PASSWORD)).toContain('[code-required]');
    await cli.ok('login typist', `${PASSWORD}\r\n${await nextCode()}\r\n`);
    expect(await cli.ok(`password --code ${await nextCode()} --json`, `${PASSWORD}\n${NEW}`)).not.toContain('eyJ');
    expect(await cli.ok('second-factor status')).toMatch(/on, since .*\n.* 10 left/);
  });
});

describe('changing it', () => {
  test.each(['off', 'recovery-codes'])(
    '%s takes a fresh sign-in and a right code, and ends the other sessions',
    async (name) => {
      const { user, secret, nextCode, recoveryCodes } = await protectedUser(name);
      const [path, code] = [`${PATH}/${name}`, await nextCode()];
      expect(await refusal((await earlierSession(shed, name, 11)).post(path, { code }))).toBe('403 stale-sign-in');
      expect(await refusal(user.post(path, { code: wrongCode(secret) }))).toBe('401 wrong-code');
      const { body } = await user.post(path, { code }).expect(200);
      await user.get('/me').expect(401);
      await shed.as(body.session.token).get('/me').expect(200);
      await logIn(name, recoveryCodes[0]).expect(name === 'off' ? 200 : 401);
      await logIn(name, body.recoveryCodes?.[0]).expect(200);
    },
  );

  test('works by the command, which stays signed in', async () => {
    const cli = new Cli(shed.anonymous);
    const { user, recoveryCodes } = await protectedUser('shell');
    await cli.ok('login --with-token', user.token);
    const renewed = await cli.json('second-factor recovery-codes', [PASSWORD, ...recoveryCodes].join('\n'));
    expect(await cli.ok('second-factor off', [PASSWORD, ...renewed.recoveryCodes].join('\n'))).toContain('is off');
    expect(await cli.fails('second-factor off')).toContain('[no-second-factor]');
  });

  test('a site admin removes it in an audited step of its own', async () => {
    const { user } = await protectedUser('phoneless');
    expect(await new Cli(shed.admin).ok('user remove-second-factor phoneless')).toContain('has no second factor now');
    await user.get('/me').expect(401);
    await logIn('phoneless').expect(200);
    expect((await auditOf('phoneless'))[0]).toMatchObject({
      action: 'user.second-factor-off',
      actor: 'admin',
      details: { byAdmin: true },
    });
    expect(await refusal(shed.admin.delete('/users/phoneless/second-factor'))).toBe('409 no-second-factor');
  });

  test('the operator removes that of `admin` without any credential', async () => {
    await shed.admin.put('/users/admin/password', { password: PASSWORD }).expect(204);
    await turnOn(shed, await shed.signIn('admin'));
    await logIn('admin').expect(401);
    await new Cli(shed.anonymous, { DATABASE_URL: shed.db.url, SHED_DATA_DIR: shed.dataDir }).ok(
      'admin remove-second-factor admin',
    );
    await logIn('admin').expect(200);
  });
});
