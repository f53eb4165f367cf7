import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { decodeText } from '../../formats/text.js';
import type { KeyView } from '../../registry/keys/keys.schemas.js';
import { fingerprint, ownerName } from '../arguments.js';
import { exportPublicKey } from '../gpg.js';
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
    .argument('<key>', 'an armoured file, - for standard input, or a key of your gpg')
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
  const armoredKey = await readKey(source);
  if (/PRIVATE\s+KEY/.test(armoredKey)) {
    throw new ShedError('invalid-key', 'This is a private key. It was not sent, and must stay with you.');
  }
  if (!/BEGIN\s+PGP/.test(armoredKey)) throw new ShedError('invalid-key', 'This is not an armoured key.');
  const key = await client.send<KeyView>('POST', `${await ownerRoute(client, group)}/keys`, { armoredKey });
  output.result(key, `${key.owner} has the key ${key.fingerprint}, which is ${key.status}.`);
}

async function readKey(source: string): Promise<string> {
  if (source === '-') return decodeText(await buffer(process.stdin)).text;
  return existsSync(source) ? decodeText(await readFile(source)).text : exportPublicKey(source);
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
