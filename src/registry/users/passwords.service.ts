import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { Allowance } from '../../platform/http/rate-limit.js';
import { User } from '../owners/owner.entities.js';
import { passwordMatches } from './password-hash.js';

const FAILURES = 'failed sign-ins';
const WINDOW_SECONDS = 15 * 60;

/** Checks passwords, and slows down guessing. */
@Injectable()
export class PasswordsService {
  // The tight limit is per address too, so that one stranger cannot lock a user out.
  private readonly perAccountAndAddress = new Allowance(FAILURES, 10, WINDOW_SECONDS);
  private readonly perAddress = new Allowance(FAILURES, 100, WINDOW_SECONDS);
  private readonly perAccount = new Allowance(FAILURES, 200, WINDOW_SECONDS);

  constructor(private readonly db: Database) {}

  async check(nameOrEmail: string, password: string, address: string): Promise<User> {
    const login = nameOrEmail.trim().toLowerCase();
    const user = await this.db.manager.findOneBy(User, login.includes('@') ? { email: login } : { name: login });
    const account = user?.name ?? login;
    const charges: [Allowance, string][] = [
      [this.perAccountAndAddress, `${address} ${account}`],
      [this.perAddress, address],
      [this.perAccount, account],
    ];
    // An attempt is charged first and refunded on success, so that guesses made in parallel count too.
    for (const [allowance, key] of charges) await allowance.spend(key);
    if (!(await passwordMatches(password, user?.passwordHash ?? null)) || !user) {
      throw new ShedError('wrong-password', 'The name or the password is wrong.');
    }
    for (const [allowance, key] of charges) await allowance.refund(key);
    return requireEnabled(user);
  }
}

export function requireEnabled(user: User): User {
  if (user.disabled) throw new ShedError('account-disabled', `The account ${user.name} is disabled.`);
  return user;
}
