import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { Database } from '../../platform/database/database.js';
import { Allowance } from '../../platform/http/rate-limit.js';
import { Turnstile } from '../../platform/turnstile.js';
import { User } from '../owners/owner.entities.js';
import { HASHES_AT_ONCE, passwordMatches } from './password-hash.js';

const FAILURES = 'failed sign-ins';
const WINDOW_SECONDS = 15 * 60;
const LONGEST_WAIT_MS = 60_000;

/** An outer module's gate is passed at every check of a password, by whatever route. It refuses by throwing. */
export interface PasswordGate {
  /** This runs before the password is looked at. The user is null if no account has the name. */
  before?: (user: User | null) => Promise<void> | void;
  /** This runs only after the right password of an enabled account, with the code that was sent beside it. */
  after?: (user: User, code: string | undefined) => Promise<void> | void;
}

type Attempt = { password: string; address: string; code: string | undefined };

/** Checks passwords, and slows down guessing. */
@Injectable()
export class PasswordsService {
  // The tight limit is per address too, so that one stranger cannot lock a user out.
  private readonly perAccountAndAddress = new Allowance(FAILURES, 10, WINDOW_SECONDS);
  private readonly perAddress = new Allowance(FAILURES, 100, WINDOW_SECONDS);
  private readonly perAccount = new Allowance(FAILURES, 200, WINDOW_SECONDS);
  // Addresses take turns, so that a crowd at one of them keeps nobody else from signing in.
  private readonly turnstile = new Turnstile(HASHES_AT_ONCE, 'other sign-ins');
  private readonly gates: PasswordGate[] = [];

  constructor(private readonly db: Database) {}

  addGate(gate: PasswordGate): void {
    this.gates.push(gate);
  }

  check(nameOrEmail: string, password: string, address: string, code?: string): Promise<User> {
    const refusal = ShedError.at('password', 'wrong-password', 'The name or the password is wrong.');
    return this.admit(nameOrEmail, { password, address, code }, refusal);
  }

  /** Checks the password of a user who is signed in, and wants another. */
  confirm(name: string, password: string, address: string, code?: string): Promise<User> {
    const refusal = ShedError.at('currentPassword', 'wrong-password', 'This is not the current password.');
    return this.admit(name, { password, address, code }, refusal);
  }

  private async admit(nameOrEmail: string, attempt: Attempt, refusal: ShedError): Promise<User> {
    const login = nameOrEmail.trim().toLowerCase();
    const found = await this.db.manager.findOneBy(User, login.includes('@') ? { email: login } : { name: login });
    for (const gate of this.gates) await gate.before?.(found);
    const user = await this.compare(found, login, attempt, refusal);
    for (const gate of this.gates) await gate.after?.(user, attempt.code);
    return user;
  }

  private compare(user: User | null, login: string, { password, address }: Attempt, refusal: ShedError): Promise<User> {
    // Failures count against the present hash, so a new password lifts the lock on every instance.
    const account = user ? `${user.name} ${sha256Of(user.passwordHash ?? '')}` : login;
    const charges: [Allowance, string][] = [
      [this.perAccountAndAddress, `${address} ${account}`],
      [this.perAddress, address],
      [this.perAccount, account],
    ];
    const refuseLockedOut = async (): Promise<void> => {
      for (const [allowance, key] of charges) await allowance.requireLeft(key);
    };
    return this.turnstile.run(address, { deadline: performance.now() + LONGEST_WAIT_MS }, async () => {
      await refuseLockedOut();
      const matches = await passwordMatches(password, user?.passwordHash ?? null);
      // A guess made in parallel may have used the last try. Then this one must not learn whether it was right.
      await refuseLockedOut();
      if (matches && user) return requireEnabled(user);
      for (const [allowance, key] of charges) await allowance.spend(key);
      throw refusal;
    });
  }
}

export function requireEnabled(user: User): User {
  if (user.disabled) throw new ShedError('account-disabled', `The account ${user.name} is disabled.`);
  return user;
}
