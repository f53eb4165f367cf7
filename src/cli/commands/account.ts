import type { Command } from 'commander';
import type { SignInChanged } from '../../registry/auth/auth.schemas.js';
import type { AccountView } from '../../registry/users/users.schemas.js';
import { ownerName } from '../arguments.js';
import { Client, route } from '../client.js';
import { saveCredential, savedCredential } from '../credentials.js';
import { hasCode } from '../failures.js';
import { day, examples, facts } from '../output.js';
import { ask, askNewPassword } from '../prompt.js';
import { type Session, whoAmI, withSession } from '../session.js';
import { adviseVerifying } from './mail.js';
import { requirePasswords } from './require-passwords.js';
import {
  CODE_OPTION,
  describeTokens,
  offerRevoking,
  renewLogin,
  REVOKE_OPTION,
  revokeSaved,
  saveLogin,
  startSession,
  withCode,
} from './sign-in.js';
import { addSecondFactorCommands } from './second-factor.js';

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
    .option('--with-token', 'ask for a token in place of a password, as after a sign-in with a provider')
    .option(...CODE_OPTION)
    .addHelpText('after', examples('shed login', 'shed login my-name < password.txt', 'shed login --with-token'))
    .action(withSession(logIn));
  program
    .command('logout')
    .description('forget the saved token, and revoke it if `login` made it')
    .option('--everywhere', 'also end your sessions on the site, and your sign-ins on other machines')
    .action(withSession(logOut));
  program.command('whoami').description('show who you are to the shed').action(withSession(showSelf));
  program
    .command('password')
    .description('change your password, which signs you out everywhere else')
    .option(...CODE_OPTION)
    .option(...REVOKE_OPTION)
    .action(withSession(changePassword));
  addSecondFactorCommands(program);
}

async function signUp(session: Session, given: string | undefined, options: { email?: string }): Promise<void> {
  await requirePasswords(session);
  const name = given ?? (await ask('Name')).trim();
  const email = options.email ?? (await ask('E-mail'));
  const password = await askNewPassword();
  const { url } = session.client;
  await new Client(url, undefined).send<AccountView>('POST', '/users', { name, email, password });
  await signIn(session, await startSession(url, name, password));
  await adviseVerifying(session);
}

async function logIn(
  session: Session,
  given: string | undefined,
  options: { withToken?: boolean; code?: string },
): Promise<void> {
  if (options.withToken) return signIn(session, (await ask('Token', { secret: true })).trim());
  await requirePasswords(session, given);
  const [name, password] = [given ?? (await ask('Name')), await ask('Password', { secret: true })];
  await signIn(session, await startSession(session.client.url, name, password, options.code));
}

async function signIn({ client: { url }, output }: Session, token: string): Promise<void> {
  const { name, message } = await saveLogin(url, token);
  output.result({ url, name }, message);
  if (process.env.SHED_TOKEN) output.note('SHED_TOKEN is set, and is used in place of the saved token.');
}

async function logOut({ client, output }: Session, { everywhere }: { everywhere?: boolean }): Promise<void> {
  const { url } = client;
  const wasSignedIn = savedCredential(url) !== undefined;
  if (everywhere) await client.send('POST', '/auth/logout', { everywhere });
  await revokeSaved(url).catch((error: unknown) => {
    if (!hasCode(error, 'unreachable')) throw error;
    output.note('The shed does not answer, so the token is forgotten but not revoked. See `shed token list`.');
  });
  if (wasSignedIn) saveCredential(url, undefined);
  if (everywhere) output.result({ url }, `Signed out of ${url} everywhere. The API tokens that you created stay.`);
  else output.result({ url }, wasSignedIn ? `Signed out of ${url}.` : `No token is saved for ${url}.`);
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
      // An earlier shed does not send this field.
      'Suspended in': (me.suspendedIn as string[] | undefined)?.join(', '),
      Token: token && `${token.name} (${token.scopes.join(', ')}), until ${day(token.expiresAt)}`,
      'Only for': token && [token.group ?? [], token.installables ?? []].flat().join(', '),
    }),
  );
}

async function changePassword(session: Session, options: { code?: string; revokeTokens?: boolean }): Promise<void> {
  const { client, output } = session;
  const { name, hasPassword } = await whoAmI(client);
  const currentPassword = hasPassword ? await ask('Current password', { secret: true }) : undefined;
  const password = await askNewPassword();
  const change = {
    password,
    currentPassword,
    revokeTokens: options.revokeTokens ?? (await offerRevoking(session, name)),
  };
  const { session: renewed, ...tokens } = await withCode(options.code, (code) =>
    client.send<SignInChanged>('POST', route`/users/${name}/password`, { ...change, code }),
  );
  output.result({ url: client.url, name, ...tokens }, ['The password is changed.', ...describeTokens(tokens)]);
  await renewLogin(client, renewed);
}
