import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { ownerNameProblem } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import { userNamed } from '../../registry/access/caller.js';
import { UserCreated } from '../../registry/events.js';
import { Identity, Owner, User } from '../../registry/owners/owner.entities.js';
import { requireEnabled } from '../../registry/users/passwords.service.js';
import { ProviderLinked } from './providers.events.js';
import type { RemoteAccount } from './strategies.js';

@Injectable()
export class IdentitiesService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  /** Returns the user behind a provider's account. An unknown account is added to `linkTo`, or becomes a new user. */
  async userFor(remote: RemoteAccount, linkTo: string | undefined): Promise<User> {
    const { provider, subject } = remote;
    return this.db.write(null, async (tx) => {
      await takeTurn(tx, `identity ${provider} ${subject}`);
      const known = await tx.findOneBy(Identity, { provider, subject });
      if (known && known.userName !== (linkTo ?? known.userName)) {
        throw new ShedError('identity-taken', `This ${provider} account signs in as ${known.userName}.`);
      }
      const name = known?.userName ?? linkTo ?? (await this.createUser(tx, remote));
      if (!known) {
        await tx.insert(Identity, { provider, subject, userName: name });
        ProviderLinked.emit(tx, userNamed(name), { owner: name }, { provider, label: provider });
      }
      return requireEnabled(await tx.findOneByOrFail(User, { name }));
    });
  }

  private async createUser(tx: EntityManager, remote: RemoteAccount): Promise<string> {
    if (!this.settings.signupOpen) {
      throw new ShedError('signup-closed', `No account here is linked to this ${remote.provider} account.`);
    }
    const name = await claimSimilarName(tx, remote.suggestedName);
    // A taken address is left out. It does not link the accounts, because the shed never verified the other's.
    if (!(await insertUnlessTaken(tx, User, { name, email: remote.email?.toLowerCase() ?? null }))) {
      await tx.insert(User, { name });
    }
    UserCreated.emit(tx, userNamed(name), { owner: name });
    return name;
  }
}

async function claimSimilarName(tx: EntityManager, suggestion: string): Promise<string> {
  const cleaned = suggestion
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, '-')
    .slice(0, 70);
  const base = ownerNameProblem(cleaned) ? 'user' : cleaned;
  for (let number = 1; ; number++) {
    const name = number === 1 ? base : `${base}-${number}`;
    if (await insertUnlessTaken(tx, Owner, { name, kind: 'user' })) return name;
  }
}
