import { Cli, commandIn } from '../../cli/cli.js';
import type { Gpg } from '../../support/gpg.js';
import { Browser, type OAuthProviders } from '../../support/oauth-providers.js';
import { PASSWORD } from '../../support/shed.js';
import type { Build, Deployment } from '../support/deployment.js';

export type Accounts = Awaited<ReturnType<typeof fillAccounts>>;

export async function signIn(shed: Deployment, name: string) {
  const { body } = await shed.anonymous.post('/auth/login', { name, password: PASSWORD }).expect(200);
  return shed.as(body.token, name);
}

/** The provider's id stays the same, so each call reaches one account, whatever the login name. */
export async function signInWithGitHub(shed: Deployment, providers: OAuthProviders, login: string) {
  const person = { profile: { id: 7, login, name: null, email: null }, emails: [] };
  return shed.as((await new Browser(providers, shed.publicUrl).signIn('github', person)).token);
}

export async function fillAccounts(shed: Deployment, release: Build, gpg: Gpg, providers: OAuthProviders) {
  const { admin } = shed;
  for (const name of ['author', 'curator', 'departed']) {
    await admin.post('/users', { name, email: `${name}@example.org`, password: PASSWORD }).expect(201);
  }
  await admin.patch('/users/curator', { moderator: true }).expect(200);
  await admin.patch('/users/departed', { disabled: true }).expect(200);
  await signInWithGitHub(shed, providers, 'federated');
  const [author, curator] = [await signIn(shed, 'author'), await signIn(shed, 'curator')];

  await author.post('/groups', { name: 'lab', description: 'A lab', website: 'https://lab.example.org' }).expect(201);
  await author.post('/groups', { name: 'examples' }).expect(201);
  await author.put('/groups/lab/members/curator', { role: 'member' }).expect(200);

  const keys = { author: gpg.generate(), lab: gpg.generate({ expires: '10y' }) };
  await author.post('/users/author/keys', { armoredKey: gpg.export(keys.author) }).expect(201);
  await author.post('/groups/lab/keys', { armoredKey: gpg.export(keys.lab) }).expect(201);

  const groupToken = await author.withToken({ group: 'lab', installables: ['lab/sort'] });
  // The first use of a token is recorded, and that must not happen while answers are compared.
  await groupToken.read('/me');
  const revokedToken = await author.withToken();
  await revokedToken.delete('/tokens/current').expect(204);

  const loggedIn = new Cli(shed.anonymous, {}, commandIn(release.root));
  await loggedIn.ok('login author', `${PASSWORD}\n`);
  await loggedIn.ok('whoami');
  return { author, curator, groupToken, revokedToken, keys, savedLoginHome: loggedIn.home };
}
