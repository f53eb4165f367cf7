import { describe, expect, test } from '@jest/globals';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { refusal } from '../support/client.js';
import { PASSWORD, useShed } from '../support/shed.js';

const shed = useShed();
const signUp = (name: string, fields = {}) =>
  shed.anonymous.post('/users', { name, email: `${name}@example.org`, password: PASSWORD, ...fields });
const logIn = (name: string, password = PASSWORD) => shed.anonymous.post('/auth/login', { name, password });

describe('signing up and in', () => {
  test('names and addresses match without regard to case, and the password is stored only as a slow hash', async () => {
    expect((await signUp('Author').expect(201)).body).toMatchObject({
      name: 'author',
      email: 'author@example.org',
      siteAdmin: false,
    });
    for (const name of ['AUTHOR', 'Author@Example.org'])
      expect((await (await shed.signIn(name)).read('/me')).name).toBe('author');
    expect(await refusal(signUp('aUthor', { email: 'other@example.org' }))).toBe('409 name-taken');
    expect(await refusal(signUp('other', { email: 'AUTHOR@example.org' }))).toBe('409 email-taken');
    await signUp('other').expect(201);

    const [{ password_hash: hash }] = await shed.sql("SELECT password_hash FROM users WHERE name = 'author'");
    expect(hash).toMatch(/^scrypt\$32768\$8\$3\$/);
    expect(await shed.anonymous.read('/users/Author')).toEqual({
      name: 'author',
      groups: [],
      createdAt: expect.any(String),
    });
  });

  test('every bad field is named at once', async () => {
    const { body } = await shed.anonymous
      .post('/users', { name: 'repos', email: 'none', password: 'short', siteAdmin: true })
      .expect(400);
    expect(body.errors.map((error) => error.path)).toEqual(['name', 'email', 'password', undefined]);
  });

  test('a wrong password and an unknown name get the same answer', async () => {
    expect((await logIn('author', 'wrong').expect(401)).body).toEqual((await logIn('nobody').expect(401)).body);
  });

  test('guessing is throttled, in parallel too, and other accounts are not affected', async () => {
    await signUp('target').expect(201);
    const guesses = await Promise.all(Array.from({ length: 14 }, (_, n) => logIn('target', `guess ${n}`)));
    expect(guesses.map((reply) => reply.status).sort()).toEqual([...Array(10).fill(401), ...Array(4).fill(429)]);
    const { headers } = await logIn('TARGET@example.org').expect(429);
    expect(Number(headers['retry-after'])).toBeGreaterThan(800);
    await logIn('author').expect(200);
  });
});

describe('a JWT', () => {
  test('lasts an hour, and is refused if it is expired, unsigned or signed by another', async () => {
    const claims = decodeJwt((await shed.signIn('author')).token!);
    expect(Math.abs(claims.exp! - claims.iat! - 3600)).toBeLessThanOrEqual(1);

    const [{ value: secret }] = await shed.sql("SELECT value FROM facts WHERE name = 'session-secret'");
    const sign = (key: string, change = {}) =>
      new SignJWT({ ...claims, ...change }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(key));
    await shed
      .as(await sign(secret))
      .get('/me')
      .expect(200);
    const bad = [
      await sign(secret, { exp: claims.iat! - 1 }),
      await sign(secret, { aud: 'oauth-link' }),
      await sign('x'.repeat(64)),
      new UnsecuredJWT(claims).encode(),
    ];
    for (const jwt of bad) expect(await refusal(shed.as(jwt).get('/installables'))).toBe('401 invalid-credential');
  });

  test('stops working when the password changes, as do tokens that were made to end with it', async () => {
    const user = await shed.user('changer');
    const [lasting, ending] = [await user.withToken(), await user.withToken({ endsWithPassword: true })];
    const change = { password: 'another long one', currentPassword: PASSWORD };
    expect(await refusal(user.put('/users/changer/password', { ...change, currentPassword: 'wrong' }))).toBe(
      '401 wrong-password',
    );
    await user.put('/users/changer/password', change).expect(204);

    for (const client of [user, ending]) expect(await refusal(client.get('/me'))).toBe('401 invalid-credential');
    await lasting.get('/me').expect(200);
    await logIn('changer').expect(401);
    expect((await (await shed.signIn('changer', change.password)).read('/tokens')).total).toBe(1);
  });

  test('stops working, for good, when the account is disabled', async () => {
    const user = await shed.user('rogue');
    const token = await user.withToken();
    await shed.admin.patch('/users/rogue', { disabled: true }).expect(200);
    for (const client of [user, token]) await client.get('/me').expect(401);
    expect(await refusal(logIn('rogue'))).toBe('403 account-disabled');

    await shed.admin.patch('/users/rogue', { disabled: false }).expect(200);
    await user.get('/me').expect(401);
    await logIn('rogue').expect(200);
  });
});

describe('site admins', () => {
  test('list users page by page, promote them and reset passwords', async () => {
    const first = await shed.admin.read('/users?limit=1&q=R');
    expect(first).toMatchObject({ items: [{ name: 'author' }], next: `${shed.url}/api/v1/users?limit=1&q=R&offset=1` });
    expect((await shed.admin.read('/users?q=%25')).total).toBe(0);

    const deputy = await shed.user('deputy');
    await deputy.get('/users').expect(403);
    await shed.admin.patch('/users/deputy', { siteAdmin: true }).expect(200);
    await deputy.put('/users/other/password', { password: 'set by the deputy' }).expect(204);
    await logIn('other', 'set by the deputy').expect(200);
    await shed.admin.patch('/users/deputy', { siteAdmin: false }).expect(200);
    await deputy.get('/users').expect(403);
  });

  test('cannot remove the last of them', async () => {
    for (const change of [{ siteAdmin: false }, { disabled: true }]) {
      expect(await refusal(shed.admin.patch('/users/admin', change))).toBe('409 last-admin');
    }
  });

  test('alone create accounts once the public URL is not local', async () => {
    await shed.restart({ SHED_URL: 'https://shed.example.org/' });
    expect(await shed.anonymous.read('/about')).toMatchObject({ url: 'https://shed.example.org', signup: 'closed' });
    expect(await refusal(signUp('stranger'))).toBe('403 signup-closed');
    await shed.user('invited');

    await shed.restart({ SHED_URL: 'https://shed.example.org', SHED_SIGNUP: 'open' });
    await signUp('stranger').expect(201);
  });
});
