import { Injectable } from '@nestjs/common';
import { type EntityManager, In } from 'typeorm';
import { passwordsOff } from '../../formats/errors/passwords-off.js';
import { ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { insertUnlessTaken, updateIfChanged } from '../../platform/database/rows.js';
import { containing } from '../../platform/database/sql.js';
import { Slice } from '../../platform/http/pages.js';
import { type Caller, userNamed } from '../access/caller.js';
import { isSiteAdmin } from '../access/policy.js';
import { EmailChanged, UserCreated, UserUpdated } from '../events.js';
import { Identity, Membership, Owner, User } from '../owners/owner.entities.js';
import { claimName, endSessions, findOwner } from '../owners/owners.js';
import { hashPassword } from './password-hash.js';
import type { AccountView, NewUser, OwnerSettings, OwnerView, StandingChange, UserQuery } from './users.schemas.js';

const UNIQUE_VIOLATION = '23505';

@Injectable()
export class UsersService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  async signUp(caller: Caller | null, { name, email, password }: NewUser): Promise<AccountView> {
    if (!this.settings.passwordsOn) throw passwordsOff(this.settings);
    if (!this.settings.signupOpen && !isSiteAdmin(caller)) {
      throw new ShedError('signup-closed', 'On this shed only site admins create accounts with a password.');
    }
    const passwordHash = await hashPassword(password);
    await this.db.write(caller, async (tx) => {
      await claimName(tx, name, 'user');
      if (!(await insertUnlessTaken(tx, User, { name, email, passwordHash }))) throw emailTaken(email);
      UserCreated.emit(tx, caller ?? userNamed(name), { owner: name });
    });
    return this.account(name);
  }

  async account(name: string): Promise<AccountView> {
    const [account] = await this.accounts([await this.db.manager.findOneByOrFail(User, { name })]);
    return account as AccountView;
  }

  async list(query: UserQuery): Promise<Slice<AccountView>> {
    const [users, total] = await this.db.manager.findAndCount(User, {
      where: [{ name: containing(query.q) }, { email: containing(query.q) }],
      order: { name: 'ASC' },
      skip: query.offset,
      take: query.limit,
    });
    return new Slice(await this.accounts(users), total, query);
  }

  async changeEmail(caller: Caller, name: string, email: string): Promise<AccountView> {
    await this.db.write(caller, (tx) => setEmail(tx, caller, name, email));
    return this.account(name);
  }

  async changeStanding(caller: Caller, name: string, change: StandingChange): Promise<AccountView> {
    await this.db.write(caller, async (tx) => {
      await takeTurn(tx, 'site admins');
      if (!(await updateIfChanged(tx, User, { name }, change))) return;
      if (change.disabled) await endSessions(tx, name);
      await requireSiteAdmin(tx, name);
      UserUpdated.emit(tx, caller, { owner: name }, change);
    });
    return this.account(name);
  }

  changeSettings(caller: Caller, name: string, change: OwnerSettings): Promise<OwnerView> {
    return this.db.write(caller, async (tx) => {
      if (await updateIfChanged(tx, Owner, { name }, change)) UserUpdated.emit(tx, caller, { owner: name }, change);
      return findOwner(tx, name);
    });
  }

  private async accounts(users: User[]): Promise<AccountView[]> {
    const where = { userName: In(users.map((user) => user.name)) };
    const memberships = await this.db.manager.find(Membership, { where, order: { groupName: 'ASC' } });
    const identities = await this.db.manager.find(Identity, { where, order: { provider: 'ASC' } });
    return users.map(({ name, email, siteAdmin, moderator, disabled, passwordHash, createdAt }) => ({
      name,
      email,
      siteAdmin,
      moderator,
      disabled,
      hasPassword: passwordHash !== null,
      createdAt: createdAt.toISOString(),
      providers: identities.filter((row) => row.userName === name).map((row) => row.provider),
      groups: memberships
        .filter((row) => row.userName === name)
        .map((row) => ({ name: row.groupName, role: row.role })),
    }));
  }
}

export function emailTaken(email: string): ShedError {
  return ShedError.at('email', 'email-taken', `Another account has the address ${email}.`);
}

async function requireSiteAdmin(tx: EntityManager, changed: string): Promise<void> {
  if (await tx.existsBy(User, { siteAdmin: true, disabled: false })) return;
  throw new ShedError('last-admin', `${changed} is the only site admin.`);
}

export async function setEmail(tx: EntityManager, caller: Caller, name: string, email: string): Promise<void> {
  const changed = await updateIfChanged(tx, User, { name }, { email }).catch((error: unknown) => {
    throw systemCodeOf(error) === UNIQUE_VIOLATION ? emailTaken(email) : error;
  });
  if (changed) EmailChanged.emit(tx, caller, { owner: name });
}
