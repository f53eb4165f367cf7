import type { Command } from 'commander';
import type { IssuedToken, NewToken, TokenView } from '../../registry/auth/auth.schemas.js';
import { commaList, ownerName, positiveNumber } from '../arguments.js';
import { type Client, route } from '../client.js';
import { day, examples, listing, minute } from '../output.js';
import { type Session, withSession } from '../session.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const LONGEST_DAYS = 36_500;

interface CreateOptions {
  scope?: NewToken['scopes'];
  installable?: string[];
  group?: string;
  days: number;
}

export function addTokenCommands(program: Command): void {
  const token = program.command('token').description('manage API tokens, for CI and Planemo');
  token
    .command('create')
    .description('create a token, and print it once')
    .argument('<name>', 'what it is for')
    .option(
      '--scope <scopes>',
      'any of read, publish, yank, manage, annotate, curate, admin (default: read,publish)',
      commaList,
    )
    .option('--installable <patterns>', 'only for these: OWNER/NAME or OWNER/*', commaList)
    .option('--group <group>', 'act only for this group', ownerName)
    .option('--days <days>', 'how long it lasts', positiveNumber, 90)
    .addHelpText('after', examples("shed token create ci --installable 'my-lab/*' --days 365"))
    .action(withSession(create));
  token
    .command('trusted')
    .description("trade a trusted CI job's identity for a token of minutes, and print that")
    .option('--owner <owner>', 'act only for this owner (default: all that trust the job)', ownerName)
    .addHelpText('after', examples('export SHED_TOKEN="$(shed token trusted --owner my-lab)"'))
    .action(withSession(trusted));
  token
    .command('list')
    .description('list your tokens')
    .option('--group <group>', 'list those that act for this group', ownerName)
    .action(withSession(list));
  token
    .command('revoke')
    .description('end a token')
    .argument('<id>', 'from `shed token list`', positiveNumber)
    .action(withSession(revoke));
}

export function issueToken(client: Client, days: number, request: Partial<NewToken>): Promise<IssuedToken> {
  const expiresAt = new Date(Date.now() + Math.min(days, LONGEST_DAYS) * DAY_MS).toISOString();
  return client.send('POST', '/tokens', { ...request, expiresAt });
}

async function create({ client, output }: Session, name: string, options: CreateOptions): Promise<void> {
  const { scope: scopes, installable: installables, group, days } = options;
  const issued = await issueToken(client, days, { name, scopes, installables, group });
  const isCut = Date.parse(issued.expiresAt) < Date.now() + (Math.min(days, LONGEST_DAYS) - 1) * DAY_MS;
  const why = isCut ? ', when the credential that made it ends' : '';
  output.note(`Token ${issued.id} lasts until ${day(issued.expiresAt)}${why}. It is shown only now.`);
  output.result(issued, issued.token);
}

async function trusted({ client, output }: Session, { owner }: { owner?: string }): Promise<void> {
  const { tradeIdentity } = await import('../ci/job-token.js');
  const { token, owners, expiresAt } = await tradeIdentity(client.url, output, owner);
  output.note(`The token lasts until ${minute(expiresAt)} UTC.`);
  output.result({ token, owners, expiresAt }, token);
}

async function list({ client, output }: Session, { group }: { group?: string }): Promise<void> {
  const tokens = await client.all<TokenView>(group === undefined ? '/tokens' : route`/groups/${group}/tokens`);
  const rows = tokens.map((token) => [
    token.id,
    token.name,
    token.group ?? token.user,
    token.scopes.join(','),
    token.installables?.join(',') ?? 'all',
    day(token.expiresAt),
    day(token.lastUsedAt),
  ]);
  output.result(
    tokens,
    listing(['id', 'name', 'for', 'scopes', 'installables', 'expires', 'used'], rows, 'No tokens.'),
  );
}

async function revoke({ client, output }: Session, id: number): Promise<void> {
  await client.send('DELETE', `/tokens/${id}`);
  output.result({ id }, `Revoked token ${id}.`);
}
