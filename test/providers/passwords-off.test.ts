import { beforeAll, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { identitiesOf, Traveller } from './support.js';

const OFF = '403 passwords-off';
const campus = useOidcProvider();
const shed = useShed(() => campus.settingsAs('CAMPUS'));
const settings = () => ({ ...campus.settingsAs('CAMPUS', { LABEL: 'Campus' }), SHED_PASSWORDS: 'off' });
const traveller = () => new Traveller(shed, campus, 'campus');
let ada: Client;

beforeAll(async () => {
  await traveller().link((ada = await shed.user('ada')), { sub: 'ada' });
  await shed.user('deputy');
  await shed.admin.patch('/users/deputy', { siteAdmin: true }).expect(200);
  await shed.restart(settings());
});

test('no route checks a password, and none tells whether it was right', async () => {
  expect(await shed.anonymous.read('/about')).toMatchObject({ passwords: false, signup: 'closed' });
  for (const [name, password] of [
    ['ada', PASSWORD],
    ['ada', 'wrong'],
    ['deputy', PASSWORD],
    ['nobody', PASSWORD],
  ]) {
    expect(await refusal(shed.anonymous.post('/auth/login', { name, password }))).toBe(OFF);
  }
  const { text } = await shed.anonymous
    .request('get', '/api/authenticate/baseauth')
    .auth('ada@example.org', PASSWORD)
    .expect(403);
  expect(text).toContain('sign in with Campus');
});

test('no route stores a password', async () => {
  const [newUser, password] = [{ name: 'new', email: 'new@example.org', password: PASSWORD }, 'another long one'];
  const newcomer = await traveller().signUp({ sub: 'newcomer' });
  const attempts = [
    shed.anonymous.post('/users', newUser),
    shed.admin.post('/users', newUser),
    ada.put('/users/ada/password', { password, currentPassword: PASSWORD }),
    newcomer.put('/users/newcomer/password', { password }),
    shed.admin.put('/users/ada/password', { password }),
    shed.anonymous.post('/password-resets', { email: 'ada@example.org' }),
  ];
  for (const attempt of attempts) expect(await refusal(attempt)).toBe(OFF);
});

test('a password is no way in that would allow unlinking', async () => {
  const { body } = await ada.delete((await identitiesOf(ada))[0]!).expect(409);
  expect(body).toMatchObject({ code: 'last-sign-in', advice: 'Link another provider first.' });
});

test('the command says what to do before it asks for a password, and that works', async () => {
  const cli = new Cli(shed.anonymous);
  for (const command of ['login', 'login ada', 'signup']) {
    expect((await cli.run(command)).stderr).toMatch(/sign in with Campus[^]*shed login --with-token/);
  }
  expect(await cli.ok('login --with-token', `${(await ada.withToken()).token}\n`)).toContain('as ada');
});

test('the operator is given a password when no site admin could get in, and can change it', async () => {
  await shed.restart({ ...settings(), SHED_ADMIN_TOKEN: '' });
  const currentPassword = shed.running.adminPassword!;
  const admin = await shed.signIn('admin', currentPassword);
  await admin.put('/users/admin/password', { password: PASSWORD, currentPassword }).expect(204);
  expect(await new Cli(shed.anonymous).ok('login admin', `${PASSWORD}\n`)).toContain('as admin');
});
