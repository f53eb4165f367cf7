import type { Command } from 'commander';
import type { KeyView } from '../../registry/keys/keys.schemas.js';
import { fingerprint, ownerName } from '../arguments.js';
import { day, examples, listing } from '../output.js';
import { ownerRoute, type Session, withSession } from '../session.js';

interface KeyOptions {
  group?: string;
}

export function addKeyCommands(program: Command): void {
  const key = program.command('key').description('manage the GPG keys of a user or group');
  key
    .command('add')
    .description('add a public key, or send its new expiry, subkey or revocation')
    .argument('<key>', 'a file, - for standard input, or a key of your gpg')
    .option('--group <group>', 'add it to this group', ownerName)
    .addHelpText('after', examples('shed key add me@example.org', 'shed key add release.asc --group my-lab'))
    .action(withSession(add));
  key
    .command('list')
    .description('list keys')
    .argument('[owner]', 'a user or group (default: you)', ownerName)
    .action(withSession(list));
  key
    .command('revoke')
    .description('mark a key as revoked, for good: its signatures stop counting')
    .argument('<fingerprint>', 'from `shed key list`', fingerprint)
    .option('--group <group>', 'the group that has the key', ownerName)
    .action(withSession(revoke));
}

async function add({ client, output }: Session, source: string, { group }: KeyOptions): Promise<void> {
  const { chooseKey } = await import('../choose-key.js');
  const { armored: armoredKey, leftOut } = await chooseKey(source);
  const key = await client.send<KeyView>('POST', `${await ownerRoute(client, group)}/keys`, { armoredKey });
  for (const other of leftOut) output.note(`Left out: ${other}`);
  output.result(key, `${key.owner} has the key ${key.fingerprint}, which is ${key.status}.`);
}

async function list({ client, output }: Session, owner: string | undefined): Promise<void> {
  const keys = await client.all<KeyView>(`${await ownerRoute(client, owner)}/keys`);
  const rows = keys.map((key) => [key.fingerprint, key.status, day(key.expiresAt) || 'never', key.userIds.join(', ')]);
  output.result(keys, listing(['fingerprint', 'status', 'expires', 'user ids'], rows, 'No keys.'));
}

async function revoke({ client, output }: Session, digits: string, { group }: KeyOptions): Promise<void> {
  const key = await client.send<KeyView>('DELETE', `${await ownerRoute(client, group)}/keys/${digits}`);
  output.result(key, `Revoked the key ${key.fingerprint} of ${key.owner}.`);
}
