import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { useGpg } from '../support/gpg.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { Cli } from './cli.js';

const shed = useShed();
const gpg = useGpg();

const credentialsOf = (cli: Cli) => join(cli.home, '.config/galaxy-shed/credentials.json');
const tokenOf = (cli: Cli) => JSON.parse(readFileSync(credentialsOf(cli), 'utf8')).sheds[shed.anonymous.url].token;

test('sign up, change the password, sign out and sign in', async () => {
  const cli = new Cli(shed.anonymous);
  await cli.ok('signup', `newcomer\r\nnew@example.org\r\n${PASSWORD}\r\n`);
  expect(statSync(credentialsOf(cli)).mode & 0o777).toBe(0o600);
  const first = tokenOf(cli);
  const { token } = await cli.json('whoami');
  expect(token.endsWithPassword).toBe(true);
  expect(Math.round((Date.parse(token.expiresAt) - Date.parse(token.createdAt)) / 86_400_000)).toBe(365);
  // The same server under another URL is another shed, which is not sent the token.
  expect(await cli.fails(`whoami --url ${shed.url}`)).toContain('[login-required]');

  await cli.ok('password', `${PASSWORD}\nanother password\n`);
  await shed.as(first).get('/me').expect(401);
  const second = tokenOf(cli);
  await shed.as(second).get('/me').expect(200);
  await cli.ok('logout');
  await shed.as(second).get('/me').expect(401);

  expect(await cli.fails('login newcomer', PASSWORD)).toMatch(/^error: .*\[wrong-password\]\n$/);
  expect(await cli.ok('login newcomer', 'another password')).toContain('as newcomer');
});

test('a pasted JWT is exchanged, and a pasted API token is kept and outlives the logout', async () => {
  const user = await shed.user('paster');
  const cli = new Cli(shed.anonymous);
  await cli.ok('login --with-token', user.token);
  expect((await shed.as(tokenOf(cli)).read('/me')).token).toMatchObject({ endsWithPassword: true });

  const secret = await new Cli(user).ok('token create ci --scope read,yank --installable paster/* --days 2');
  await cli.ok('login --with-token', secret);
  expect(tokenOf(cli)).toBe(secret.trim());
  await cli.ok('logout');
  const { token } = await shed.as(secret.trim()).read('/me');
  expect(token).toMatchObject({ scopes: ['read', 'yank'], installables: ['paster/*'] });
  expect(await new Cli(user).ok('token list')).toMatch(/^ID .*\n\d+ +ci +paster +read,yank +paster\/\* .*\n$/);
  await new Cli(user).ok(`token revoke ${token.id}`);
  await shed.as(secret.trim()).get('/me').expect(401);
});

test('groups, their keys and their audit log', async () => {
  const cli = new Cli(await shed.user('founder'), { GNUPGHOME: gpg.home });
  await shed.user('joiner');
  await cli.ok('group create team --website https://example.org');
  await cli.ok(['group', 'edit', 'team', '--website', '', '--description', 'Ours']);
  await cli.ok('group add team joiner --role admin');
  expect(await cli.ok('group add team joiner --role admin')).toBe('joiner already has the role admin in team.\n');
  expect(await cli.ok('group show team')).toBe(
    'Group:        team\nDescription:  Ours\n\nMEMBER   ROLE\nfounder  admin\njoiner   admin\n',
  );
  await cli.ok('group remove team joiner');
  expect(await cli.json('group list tea')).toMatchObject([{ members: [{ name: 'founder' }] }]);

  const key = gpg.generate();
  const secret = String(gpg.run(['--armor', '--export-secret-keys', key]));
  expect(await cli.fails('key add -', secret)).toContain('It was not sent');
  await cli.ok(`key add ${key} --group team`);
  await cli.ok(`key revoke ${key} --group team`);
  expect(await cli.ok('key list team')).toContain(`${key}  revoked  never`);
  expect(await cli.json('audit team --limit 2')).toMatchObject([{ action: 'key.revoke' }, { action: 'key.add' }]);
});

test('a site admin manages accounts', async () => {
  const cli = new Cli(shed.admin);
  await cli.ok('user create managed --email managed@example.org', PASSWORD);
  await cli.ok('user promote managed');
  await cli.ok('user disable managed');
  expect(await cli.ok('user list managed')).toMatch(/managed@example.org .* site admin, disabled/);
  await cli.ok('user enable managed');
  await cli.ok('user reset-password managed', 'a reset password');
  expect(await (await shed.signIn('managed', 'a reset password')).read('/me')).toMatchObject({ siteAdmin: true });
});

test.each([
  ['instal', 2, /Did you mean install\?.*\[usage\]/],
  ['yank lab/tool --reason x', 2, /Name the version.*\[usage\]/],
  ['install --dest x', 2, /either OWNER\/NAME or --lock/],
  ['install --lock absent --dest x', 1, /absent.*\[file-error\]/],
  ['search --url ftp://x', 1, /--url must be.*\[invalid-setting\]/],
  ['info nobody/nothing', 1, /nobody\/nothing.*\[not-found\]/],
])('`shed %s` fails with one line', async (command, status, message) => {
  const result = await new Cli(shed.anonymous).run(command);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
  expect(result.stderr).toMatch(message);
});

test('`shed serve` reports a bad setting in one line', async () => {
  expect(await new Cli(shed.anonymous, { SHED_PORT: 'many' }).fails('serve')).toMatch(/^error: .*SHED_PORT.*\n$/);
});
