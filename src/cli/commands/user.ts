import type { Command } from 'commander';
import type { Removed } from '../../accounts/second-factor/second-factor.schemas.js';
import type { SignInChanged } from '../../registry/auth/auth.schemas.js';
import type { AccountView, OwnerSettings, StandingChange } from '../../registry/users/users.schemas.js';
import { ownerName, someChange } from '../arguments.js';
import { route } from '../client.js';
import { day, examples, listing } from '../output.js';
import { askNewPassword } from '../prompt.js';
import { type Session, withSession } from '../session.js';
import { describeRemoval, describeTokens, offerRevoking, REVOKE_OPTION } from './sign-in.js';
import { addOwnerSettings } from './group.js';

const STANDINGS: Record<string, [description: string, change: StandingChange, outcome: string]> = {
  disable: ['block an account and its tokens', { disabled: true }, 'is disabled'],
  enable: ['unblock an account', { disabled: false }, 'is enabled'],
  promote: ['make a user a site admin', { siteAdmin: true }, 'is a site admin'],
  demote: ['make a site admin an ordinary user', { siteAdmin: false }, 'is an ordinary user'],
  appoint: ['make a user a moderator of edits', { moderator: true }, 'is a moderator'],
  dismiss: ["end a user's time as a moderator", { moderator: false }, 'is no moderator'],
};

export function addUserCommands(program: Command): void {
  const users = program
    .command('user')
    .description('manage accounts, as a site admin, or edit your own')
    .addHelpText('after', examples('shed user create NAME --email name@example.org', 'shed user disable NAME'));
  const onUser = (name: string, description: string): Command =>
    users.command(name).description(description).argument('<user>', 'their name', ownerName);

  users
    .command('list')
    .description('list accounts')
    .argument('[text]', 'part of a name or e-mail address')
    .action(withSession(list));
  onUser('create', 'create an account, also while sign-up is closed')
    .requiredOption('--email <address>', 'their e-mail address')
    .action(withSession(create));
  addOwnerSettings(onUser('edit', 'change what a user requires of uploads')).action(withSession(edit));
  for (const [name, [description, change, outcome]] of Object.entries(STANDINGS)) {
    onUser(name, description).action(
      withSession(async ({ client, output }, user: string) => {
        output.result(await client.send('PATCH', route`/users/${user}`, change), `${user} ${outcome}.`);
      }),
    );
  }
  onUser('reset-password', "set a user's password, which signs them out")
    .option(...REVOKE_OPTION)
    .action(withSession(resetPassword));
  onUser('remove-second-factor', 'remove the second factor of a user who has lost it').action(
    withSession(removeSecondFactor),
  );
}

async function list({ client, output }: Session, q: string | undefined): Promise<void> {
  const users = await client.all<AccountView>('/users', { q });
  const rows = users.map(({ name, email, createdAt, siteAdmin, moderator, disabled }) => {
    return [
      name,
      email,
      day(createdAt),
      [siteAdmin && 'site admin', moderator && 'moderator', disabled && 'disabled'].filter(Boolean).join(', '),
    ];
  });
  output.result(users, listing(['name', 'e-mail', 'since', 'standing'], rows, 'No users.'));
}

async function create({ client, output }: Session, name: string, { email }: { email: string }): Promise<void> {
  const account = await client.send('POST', '/users', { name, email, password: await askNewPassword() });
  output.result(account, `Created the user ${name}.`);
}

async function edit({ client, output }: Session, name: string, { requireVersionBump }: OwnerSettings): Promise<void> {
  const changed = await client.send('PATCH', route`/users/${name}/settings`, someChange({ requireVersionBump }));
  output.result(changed, `Changed the user ${name}.`);
}

async function resetPassword(session: Session, name: string, options: { revokeTokens?: boolean }): Promise<void> {
  const { client, output } = session;
  const password = await askNewPassword();
  const revokeTokens = options.revokeTokens ?? (await offerRevoking(session, name));
  const { remainingTokens, revokedTokens } = await client.send<SignInChanged>('POST', route`/users/${name}/password`, {
    password,
    revokeTokens,
  });
  const tokens = { remainingTokens, revokedTokens };
  output.result({ name, ...tokens }, [`${name} has the new password.`, ...describeTokens(tokens)]);
}

async function removeSecondFactor({ client, output }: Session, name: string): Promise<void> {
  const removed = await client.send<Removed>('DELETE', route`/users/${name}/second-factor`);
  output.result({ name, ...removed }, describeRemoval(name, removed));
}
