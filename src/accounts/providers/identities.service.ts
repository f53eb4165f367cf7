import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { parseId } from '../../platform/database/columns.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { putRow } from '../../platform/database/rows.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { type Caller, userNamed } from '../../registry/access/caller.js';
import { CredentialsService } from '../../registry/auth/credentials.service.js';
import { Identity, User } from '../../registry/owners/owner.entities.js';
import { endSessions } from '../../registry/owners/owners.js';
import { requireEnabled } from '../../registry/users/passwords.service.js';
import { ClaimedGroups } from './claimed-groups.js';
import { closeStrayAccount } from './close-stray-account.js';
import { mayUsePassword } from './passwords-off.js';
import { IdentityClaims, PendingIdentity } from './providers.entities.js';
import { ProviderLinked, ProviderUnlinked } from './providers.events.js';
import { Providers } from './providers.js';
import type { IdentityView, NewIdentity, Unlinked } from './providers.schemas.js';
import { type Arrival, redeemTicket } from './tickets.js';

/** Adds identities to accounts, moves them and takes them away. */
@Injectable()
export class IdentitiesService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly providers: Providers,
    private readonly groups: ClaimedGroups,
    private readonly credentials: CredentialsService,
  ) {}

  async list(userName: string, page: PageQuery): Promise<Slice<IdentityView>> {
    const options = { where: { userName }, order: { id: 'ASC' as const }, skip: page.offset, take: page.limit };
    const [identities, total] = await this.db.manager.findAndCount(Identity, options);
    return new Slice(
      identities.map((identity) => this.view(identity)),
      total,
      page,
    );
  }

  /** Links a ticket's identity to the caller. Whoever holds an identity may take it from the account that has it. */
  link(caller: Caller, { ticket, from }: NewIdentity): Promise<IdentityView> {
    return this.db.write(caller, async (tx) => {
      await lockIdentities(tx);
      const arrival = await redeemTicket(tx, this.providers, ticket);
      const known = await lookUpIdentity(tx, arrival);
      if (known && known.userName !== caller.name) {
        if (known.userName !== from) throw identityTaken(arrival, known.userName);
        requireEnabled(await tx.findOneByOrFail(User, { name: from }));
        const left = await this.detach(tx, caller, known);
        if (!(await this.hasWayIn(tx, left))) await closeStrayAccount(tx, caller, left);
      }
      return this.view(await this.attach(tx, caller.name, arrival));
    });
  }

  /** Only a site admin who acts for someone else may take the last way in, as when that identity was stolen. */
  async unlink(caller: Caller, userName: string, id: string): Promise<Unlinked> {
    const isOwn = caller.name === userName && caller.via !== 'setting';
    const user = await this.db.write(caller, async (tx) => {
      await lockIdentities(tx);
      const identity = await tx.findOneBy(Identity, { id: parseId(id), userName });
      if (!identity) throw new ShedError('not-found', `${userName} has no identity ${id}.`);
      const left = await this.detach(tx, caller, identity);
      if (!isOwn || (await this.hasWayIn(tx, left))) return left;
      const advice = mayUsePassword(this.settings, userName) ? undefined : 'Link another provider first.';
      throw new ShedError('last-sign-in', `${userName} would be left without a way to sign in.`, [], advice);
    });
    return { session: isOwn ? await this.credentials.startSession(user, caller.session?.signedInAt) : null };
  }

  /** Gives the identity to the user unless they have it, and keeps what the provider has just said of it. */
  async attach(tx: EntityManager, userName: string, arrival: Arrival): Promise<Identity> {
    const { provider, account } = arrival;
    const key = { issuer: provider.issuer, subject: account.subject };
    const known = await tx.findOneBy(Identity, key);
    if (known && known.userName !== userName) throw identityTaken(arrival, known.userName);
    const identity = await tx.save(
      tx.merge(Identity, known ?? new Identity(), { ...key, userName, provider: provider.name, login: account.login }),
    );
    if (!known) {
      ProviderLinked.emit(
        tx,
        userNamed(userName),
        { owner: userName },
        { provider: provider.name, label: provider.label },
      );
    }
    await tx.delete(PendingIdentity, key);
    await putRow(tx, IdentityClaims, { identityId: identity.id }, { claimed: account.claimed });
    await this.groups.follow(tx, userName);
    return identity;
  }

  /** The user's sessions end, because any of them may have come by this identity. */
  private async detach(tx: EntityManager, caller: Caller, identity: Identity): Promise<User> {
    const { provider, label } = this.view(identity);
    await tx.delete(Identity, identity.id);
    ProviderUnlinked.emit(tx, caller, { owner: identity.userName }, { provider, label });
    await this.groups.follow(tx, identity.userName);
    return endSessions(tx, identity.userName);
  }

  private async hasWayIn(tx: EntityManager, { name, passwordHash }: User): Promise<boolean> {
    if (passwordHash !== null && mayUsePassword(this.settings, name)) return true;
    return (await tx.findBy(Identity, { userName: name })).some((identity) => this.view(identity).usable);
  }

  private view({ id, provider, issuer, login, createdAt }: Identity): IdentityView {
    const label = this.providers.lookUpByIssuer(issuer)?.label;
    return { id, provider, label: label ?? issuer, issuer, login, usable: !!label, createdAt: createdAt.toISOString() };
  }
}

/** All writes of identities and tickets take one turn, before any other lock, because a move concerns two accounts. */
export function lockIdentities(tx: EntityManager): Promise<void> {
  return takeTurn(tx, 'identities');
}

export function lookUpIdentity(db: EntityManager, { provider, account }: Arrival): Promise<Identity | null> {
  return db.findOneBy(Identity, { issuer: provider.issuer, subject: account.subject });
}

export function identityTaken({ provider }: Arrival, holder: string): ShedError {
  return new ShedError('identity-taken', `This ${provider.label} account signs in as ${holder}.`);
}
