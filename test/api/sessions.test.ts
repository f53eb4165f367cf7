import { describe, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { answering } from '../cli/terminal.js';
import { refusal } from '../support/client.js';
import { earlierSession, useSecondInstance } from '../support/sessions.js';
import { PASSWORD, type TestShed, useShed } from '../support/shed.js';
import { behind } from '../support/waiting.js';

const shed = useShed();
const second = useSecondInstance(shed);
const NEW = 'another long password';
const names = (tokens: { name: string }[]) => tokens.map(({ name }) => name);

describe('signing out', () => {
  test('ends that session on every instance, and no other credential', async () => {
    const [leaving, staying] = [await shed.user('ada'), await shed.signIn('ada')];
    const token = await leaving.withToken({ endsWithPassword: true });
    await second.as(leaving.token).get('/me').expect(200);
    await leaving.post('/auth/logout').expect(204);
    for (const instance of [shed, second]) {
      expect((await instance.as(leaving.token).get('/me').expect(401)).body.detail).toBe('The session was signed out.');
      for (const other of [staying, token]) await instance.as(other.token).get('/me').expect(200);
    }
    await leaving.post('/auth/logout').expect(401);
    expect(await refusal((await staying.withToken({ scopes: ['manage'] })).post('/auth/logout'))).toBe('404 not-found');
  });

  test('ends a JWT without an id too', async () => {
    await shed.user('early');
    const [leaving, staying] = [await earlierSession(shed, 'early', 5), await earlierSession(shed, 'early', 6)];
    await leaving.post('/auth/logout').expect(204);
    await leaving.get('/me').expect(401);
    await staying.get('/me').expect(200);
  });

  test('costs a request no query, and is forgotten after the session has expired', async () => {
    const user = await shed.user('tidy');
    const token = await user.withToken();
    await token.get('/tags').expect(200);
    // A token has its own row to read.
    expect(await shed.queriesOf(() => user.get('/tags'))).toBe((await shed.queriesOf(() => token.get('/tags'))) - 1);
    await shed.sql("INSERT INTO ended_sessions VALUES ('long ago', now() - interval '2 hours'), ('just now', now())");
    await user.post('/auth/logout').expect(204);
    expect(await shed.sql("SELECT id FROM ended_sessions WHERE id LIKE '% %o%'")).toEqual([{ id: 'just now' }]);
  });

  test('everywhere ends all sessions and sign-ins of the command, and leaves other tokens', async () => {
    const user = await shed.user('roamer');
    const [lasting, elsewhere] = [await user.withToken(), await user.withToken({ endsWithPassword: true })];
    expect(await refusal(lasting.post('/auth/logout', { everywhere: true }))).toBe('403 insufficient-scope');
    const cli = new Cli(shed.anonymous);
    await cli.ok('login roamer', PASSWORD);
    expect(await cli.ok('logout --everywhere')).toContain('everywhere');
    for (const ended of [user, elsewhere]) await ended.get('/me').expect(401);
    await lasting.get('/me').expect(200);
  });
});

describe('a new password', () => {
  async function userWithTokens(name: string) {
    const user = await shed.user(name);
    const ci = await user.withToken({ name: 'ci' });
    await user.withToken({ name: 'login', endsWithPassword: true });
    await user.withToken({ name: 'expired' });
    await shed.sql("UPDATE api_tokens SET expires_at = now() WHERE name = 'expired'");
    return { user, ci };
  }

  test('says which tokens remain, beforehand and afterwards, and replaces the session', async () => {
    const { user, ci } = await userWithTokens('keeper');
    expect(names((await user.read('/users/keeper/tokens?lasting=true')).items)).toEqual(['ci']);
    const { body } = await user
      .post('/users/keeper/password', { password: NEW, currentPassword: PASSWORD })
      .expect(200);
    expect(body).toMatchObject({ remainingTokens: [{ name: 'ci' }], revokedTokens: [] });
    await user.get('/me').expect(401);
    for (const working of [ci, shed.as(body.session.token)]) await working.get('/me').expect(200);
  });

  test("revokes them if asked, a group's too, but not if it is refused", async () => {
    const { user, ci } = await userWithTokens('robbed');
    await user.post('/groups', { name: 'lab' }).expect(201);
    const forGroup = await user.withToken({ name: 'for lab', group: 'lab' });
    const change = { password: NEW, revokeTokens: true };
    await user.post('/users/robbed/password', { ...change, currentPassword: 'wrong' }).expect(401);
    await ci.get('/me').expect(200);

    const { body } = await shed.admin.post('/users/robbed/password', change).expect(200);
    expect([names(body.revokedTokens), body.remainingTokens, body.session]).toEqual([['for lab', 'ci'], [], null]);
    for (const revoked of [ci, forGroup]) await revoked.get('/me').expect(401);
    expect((await shed.admin.read('/groups/lab/audit')).items[0]).toMatchObject({
      action: 'token.revoke',
      actor: 'admin',
    });
  });

  test('leaves no token that is being made while the others are revoked', async () => {
    const thief = await (await shed.user('raced')).withToken({ scopes: ['manage'] });
    await thief.get('/me').expect(200);
    const reset = `UPDATE users SET session_epoch = 9 WHERE name = 'raced';
      UPDATE api_tokens SET revoked_at = now() WHERE user_name = 'raced'`;
    const make = () => refusal(thief.post('/tokens', { name: 'heir', scopes: ['manage'] }));
    expect(await behind(shed, reset, make)).toEqual(['401 invalid-credential']);
  });

  test('is a first one only after a fresh sign-in', async () => {
    const user = await shed.user('provided');
    await shed.sql("UPDATE users SET password_hash = NULL WHERE name = 'provided'");
    const stale = await earlierSession(shed, 'provided', 11);
    expect(await refusal(stale.put('/users/provided/password', { password: NEW }))).toBe('403 stale-sign-in');
    await user.put('/users/provided/password', { password: NEW }).expect(204);
  });

  test('by the command lists the tokens, and offers on a terminal to revoke them', async () => {
    const { user, ci } = await userWithTokens('typist');
    expect(await new Cli(user).ok('password', `${PASSWORD}\n${NEW}`)).toMatch(
      /go on working:\n +\d+ +ci +read,publish +never used\n/,
    );
    const { shown } = await answering(shed.admin, 'user reset-password typist', 'y', {
      'New password:': NEW,
      'again:': NEW,
    });
    expect(shown).toMatch(/would go on working:.* ci .*Revoked 1 API token:.*No API token remains/s);
    await ci.get('/me').expect(401);
  });

  // The command has to hash as cheaply as the sheds of this process do.
  const NODE_OPTIONS = `--import ${new URL('../support/cheap-hashes.js', import.meta.url)}`;
  const operator = () =>
    new Cli(shed.anonymous, { NODE_OPTIONS, DATABASE_URL: shed.db.url, SHED_DATA_DIR: shed.dataDir });
  test.each<[string, (name: string) => PromiseLike<unknown>]>([
    ['api', (name) => shed.admin.put(`/users/${name}/password`, { password: PASSWORD }).expect(204)],
    ['operator', (name) => operator().ok(`admin reset-password ${name}`, PASSWORD)],
  ])('from the %s lifts the lock on failed sign-ins on every instance', async (name, reset) => {
    await shed.user(name);
    const logIn = (instance: TestShed, password: string) => instance.anonymous.post('/auth/login', { name, password });
    for (const instance of [shed, second]) {
      for (let guess = 0; guess < 10; guess++) await logIn(instance, 'a guess').expect(401);
      await logIn(instance, PASSWORD).expect(429);
    }
    await reset(name);
    for (const instance of [shed, second]) await logIn(instance, PASSWORD).expect(200);
  });
});
