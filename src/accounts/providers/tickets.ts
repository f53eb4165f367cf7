/** A ticket stands for an identity that a provider has confirmed, while its holder chooses an account for it. */
import { randomBytes } from 'node:crypto';
import { type EntityManager, LessThan, MoreThan } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import type { RemoteAccount } from './clients/provider-client.js';
import { PendingIdentity } from './providers.entities.js';
import type { Provider, Providers } from './providers.js';

const LIFE_MS = 15 * 60_000;

/** An arrival is a person who has come back from a provider. */
export interface Arrival {
  provider: Provider;
  account: RemoteAccount;
}

/** Returns a new ticket, which replaces any earlier one for the identity. */
export async function issueTicket(tx: EntityManager, { provider, account }: Arrival): Promise<string> {
  const ticket = randomBytes(32).toString('base64url');
  const key = { issuer: provider.issuer, subject: account.subject };
  await tx.delete(PendingIdentity, [key, { expiresAt: LessThan(new Date()) }]);
  await tx.insert(PendingIdentity, {
    ...key,
    account,
    hash: sha256Of(ticket),
    expiresAt: new Date(Date.now() + LIFE_MS),
  });
  return ticket;
}

/** Uses a ticket up. If the transaction fails, as for a name that is taken, the ticket is good for another try. */
export async function redeemTicket(tx: EntityManager, providers: Providers, ticket: string): Promise<Arrival> {
  const pending = await tx.findOneBy(PendingIdentity, { hash: sha256Of(ticket), expiresAt: MoreThan(new Date()) });
  const provider = pending && providers.lookUpByIssuer(pending.issuer);
  if (!provider) throw new ShedError('oauth-failed', 'That sign-in has been used already, or has taken too long.');
  await tx.delete(PendingIdentity, { hash: pending.hash });
  return { provider, account: pending.account };
}
