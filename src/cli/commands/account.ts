import { hostname } from 'node:os';
import type { Command } from 'commander';
import type { SessionView } from '../../registry/auth/auth.schemas.js';
import type { AccountView } from '../../registry/users/users.schemas.js';
import { ownerName } from '../arguments.js';
import { Client, route } from '../client.js';
import { credentialsPath, saveCredential, savedCredential } from '../credentials.js';
import { hasCode, unless } from '../failures.js';
import { day, examples, facts } from '../output.js';
import { ask, askNewPassword } from '../prompt.js';
import { type Session, whoAmI, withSession } from '../session.js';
import { issueToken } from './token.js';

const LOGIN_DAYS = 365;

export function addAccountCommands(program: Command): void {
  program
    .command('signup')
    .description('create an account, and sign in to it')
    .argument('[name]', 'your user name', ownerName)
    .option('--email <address>', 'your e-mail address')
    .addHelpText('after', examples('shed signup', 'shed signup my-name --email me@example.org'))
    .action(withSession(signUp));
  program
    .command('login')
    .description('sign in, and save a token for this shed')
    .argument('[name]', 'your user name or e-mail address')
    .option('--with-token', 'ask for a token in place of a password, as after a sign-in with GitHub or Google')
    .addHelpText('after', examples('shed login', 'shed login my-name < password.txt', 'shed login --with-token'))
    .action(withSession(logIn));
  program
    .command('logout')
    .description('forget the saved token, and revoke it if `login` made it')
    .action(withSession(logOut));
  program.command('whoami').description('show who you are to the shed').action(withSession(showSelf));
  program
    .command('password')
    .description('change your password, which signs you out everywhere else')
    .action(withSession(changePassword));
}

async function signUp(session: Session, given: string | undefined, options: { email?: string }): Promise<void> {
  const name = given ?? (await ask('Name')).trim();
  const email = options.email ?? (await ask('E-mail'));
  const password = await askNewPassword();
  await anonymous(session).send<AccountView>('POST', '/users', { name, email, password });
  await signInWithPassword(session, name, password);
}

async function logIn(session: Session, name: string | undefined, options: { withToken?: boolean }): Promise<void> {
  if (options.withToken) await signInWithToken(session, (await ask('Token', { secret: true })).trim());
  else await signInWithPassword(session, name ?? (await ask('Name')), await ask('Password', { secret: true }));
}

async function signInWithPassword(session: Session, name: string, password: string): Promise<void> {
  const { token } = await anonymous(session).send<SessionView>('POST', '/auth/login', { name, password });
  await signInWithToken(session, token);
}

/** A session's JWT lasts only minutes, so it is exchanged for an API token. Any other token is saved as it is. */
async function signInWithToken({ client: { url }, output }: Session, token: string): Promise<void> {
  const client = new Client(url, token);
  const me = await whoAmI(client);
  const isSession = me.token === null && /^eyJ[\w-]+\.[\w-]+\.[\w-]+$/.test(token);
  const issued = isSession
    ? await issueToken(client, LOGIN_DAYS, {
        name: `shed login on ${hostname()}`.slice(0, 100),
        scopes: [
          'read',
          'publish',
          'yank',
          'annotate',
          'curate',
          'manage',
          ...(me.siteAdmin ? (['admin'] as const) : []),
        ],
        endsWithPassword: true,
      })
    : undefined;
  if (savedCredential(url)?.token !== token) await revokeSaved(url);
  saveCredential(url, { token: issued?.token ?? token, tokenId: issued?.id });
  output.result({ url, name: me.name }, `Signed in to ${url} as ${me.name}. The token is in ${credentialsPath()}.`);
  if (process.env.SHED_TOKEN) output.note('SHED_TOKEN is set, and is used in place of the saved token.');
}

async function logOut({ client: { url }, output }: Session): Promise<void> {
  const wasSignedIn = savedCredential(url) !== undefined;
  await revokeSaved(url).catch((error: unknown) => {
    if (!hasCode(error, 'unreachable')) throw error;
    output.note('The shed does not answer, so the token is forgotten but not revoked. See `shed token list`.');
  });
  if (wasSignedIn) saveCredential(url, undefined);
  output.result({ url }, wasSignedIn ? `Signed out of ${url}.` : `No token is saved for ${url}.`);
}

/** A pasted token may be in use elsewhere, so only one that `login` made is revoked. */
async function revokeSaved(url: string): Promise<void> {
  const saved = savedCredential(url);
  if (saved?.tokenId === undefined) return;
  const revoking = new Client(url, saved.token).send('DELETE', '/tokens/current');
  await unless(['invalid-credential', 'account-disabled'], revoking);
}

async function showSelf({ client, output }: Session): Promise<void> {
  const me = await whoAmI(client);
  const { token } = me;
  output.result(
    me,
    facts({
      Name: me.siteAdmin ? `${me.name} (site admin)` : me.name,
      Shed: client.url,
      'E-mail': me.email,
      Groups: me.groups.map(({ name, role }) => `${name} (${role})`).join(', '),
      Token: token && `${token.name} (${token.scopes.join(', ')}), until ${day(token.expiresAt)}`,
      'Only for': token && [token.group ?? [], token.installables ?? []].flat().join(', '),
    }),
  );
}

async function changePassword(session: Session): Promise<void> {
  const { client, output } = session;
  const { name, hasPassword } = await whoAmI(client);
  const currentPassword = hasPassword ? await ask('Current password', { secret: true }) : undefined;
  const password = await askNewPassword();
  await client.send('PUT', route`/users/${name}/password`, { password, currentPassword });
  const saved = savedCredential(client.url);
  const endedLogin = saved?.tokenId !== undefined && saved.token === client.token;
  output.say('The password is changed.');
  if (endedLogin) await signInWithPassword(session, name, password);
  else output.result({ url: client.url, name }, []);
}

/** A saved token that has ended must not stand in the way of getting a new one. */
function anonymous({ client }: Session): Client {
  return new Client(client.url, undefined);
}
