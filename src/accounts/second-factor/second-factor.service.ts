import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { actsOnOwnAccount, type Caller, userNamed } from '../../registry/access/caller.js';
import type { SessionView } from '../../registry/auth/auth.schemas.js';
import { CredentialsService } from '../../registry/auth/credentials.service.js';
import { sortOutTokens } from '../../registry/auth/tokens.service.js';
import { PasswordChanged } from '../../registry/events.js';
import type { User } from '../../registry/owners/owner.entities.js';
import { endSessions, lockUser } from '../../registry/owners/owners.js';
import { PasswordsService } from '../../registry/users/passwords.service.js';
import { newRecoveryCodes, newSecret, recoveryHash, setupUri, stepOf } from './codes.js';
import { SecondFactor } from './second-factor.entities.js';
import { RecoveryCodesRenewed, SecondFactorTurnedOff, SecondFactorTurnedOn } from './second-factor.events.js';
import type {
  NewRecoveryCodes,
  Removed,
  SecondFactorView,
  SetupView,
  TurnedOff,
  TurnedOn,
  TurnOn,
} from './second-factor.schemas.js';
import { type GivenCode, spendCode, UNLOCKED } from './spend-code.js';
import { requirementsOf, Suspensions } from './suspensions.js';

@Injectable()
export class SecondFactorService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly credentials: CredentialsService,
    private readonly suspensions: Suspensions,
    passwords: PasswordsService,
  ) {
    passwords.addGate({ after: ({ name }, code) => this.admit(name, code) });
    db.events.on([PasswordChanged], async (tx, events) => {
      // Only an admin's reset lifts the lock on codes. Whoever reads the user's mail could otherwise guess without end.
      for (const { actor, subject } of events) {
        const byAdmin = 'via' in actor && !actsOnOwnAccount(actor as Caller, subject.owner);
        if (byAdmin) await tx.update(SecondFactor, { userName: subject.owner }, UNLOCKED);
      }
    });
  }

  async view(userName: string): Promise<SecondFactorView> {
    const factor = await this.db.manager.findOneBy(SecondFactor, { userName });
    return {
      since: factor?.createdAt.toISOString() ?? null,
      recoveryCodesLeft: factor?.recoveryHashes.length ?? 0,
      requiredBy: await requirementsOf(this.db.manager, userName),
    };
  }

  /** Nothing is stored until the secret comes back with a right code, so a setup can be left at any point. */
  setUp({ name }: Caller): SetupView {
    const secret = newSecret();
    return { secret, uri: setupUri(secret, this.settings.url, name) };
  }

  async turnOn(caller: Caller, { secret, code, currentCode, revokeTokens = false }: TurnOn): Promise<TurnedOn> {
    const lastStep = stepOf(secret, code);
    if (lastStep === undefined) {
      const advice = "Check that the app has this key, and that its device's clock is right.";
      throw ShedError.at('code', 'wrong-code', 'The code is wrong, or has expired.', advice);
    }
    const [userName, recoveryCodes] = [caller.name, newRecoveryCodes()];
    const proof = { path: 'currentCode', code: currentCode };
    const { user, ...tokens } = await this.withCode(caller, proof, async (tx, replaced) => {
      await tx.delete(SecondFactor, { userName });
      await tx.insert(SecondFactor, { userName, secret, lastStep, recoveryHashes: recoveryCodes.map(recoveryHash) });
      SecondFactorTurnedOn.emit(tx, caller, { owner: userName }, { replaced });
      const left = await sortOutTokens(tx, caller, userName, revokeTokens);
      return { ...left, user: await endSessions(tx, userName) };
    });
    return { ...tokens, recoveryCodes, session: await this.carryOn(caller, user) };
  }

  async turnOff(caller: Caller, code: string): Promise<TurnedOff> {
    const userName = caller.name;
    const user = await this.withCode(caller, { path: 'code', code }, async (tx, isOn) => {
      if (!isOn) throw noFactor(userName);
      await tx.delete(SecondFactor, { userName });
      await this.suspensions.update(tx, { user: userName });
      SecondFactorTurnedOff.emit(tx, caller, { owner: userName }, { byAdmin: false });
      return endSessions(tx, userName);
    });
    return { session: await this.carryOn(caller, user) };
  }

  async renewRecoveryCodes(caller: Caller, code: string): Promise<NewRecoveryCodes> {
    const [userName, recoveryCodes] = [caller.name, newRecoveryCodes()];
    const user = await this.withCode(caller, { path: 'code', code }, async (tx, isOn) => {
      if (!isOn) throw noFactor(userName);
      await tx.update(SecondFactor, { userName }, { recoveryHashes: recoveryCodes.map(recoveryHash) });
      RecoveryCodesRenewed.emit(tx, caller, { owner: userName });
      return endSessions(tx, userName);
    });
    return { recoveryCodes, session: await this.carryOn(caller, user) };
  }

  /** Removes a factor without a code, for a site admin or the operator. Returns the groups that this suspends the user in. */
  async remove(caller: Caller, userName: string): Promise<Removed> {
    if (actsOnOwnAccount(caller, userName)) {
      const advice = 'Turn it off on your account page, or ask another site admin.';
      throw new ShedError('forbidden', 'Removing your own second factor takes a code.', [], advice);
    }
    return this.db.write(caller, async (tx) => {
      await lockUser(tx, userName);
      if (!(await tx.delete(SecondFactor, { userName })).affected) throw noFactor(userName);
      await endSessions(tx, userName);
      SecondFactorTurnedOff.emit(tx, caller, { owner: userName }, { byAdmin: true });
      return { suspendedIn: await this.suspensions.update(tx, { user: userName }) };
    });
  }

  private async admit(userName: string, code: string | undefined): Promise<void> {
    if (!(await this.db.manager.existsBy(SecondFactor, { userName }))) return;
    await this.withCode(userNamed(userName), { path: 'code', code }, () => Promise.resolve());
  }

  /** Spends a code, if the actor has a factor, and does `work` in the same transaction. Work that fails spends none. */
  private async withCode<Result>(
    actor: Actor,
    given: GivenCode,
    work: (tx: EntityManager, isOn: boolean) => Promise<Result>,
  ): Promise<Result> {
    const outcome = await this.db.write(actor, async (tx) => {
      await lockUser(tx, actor.name);
      const factor = await tx.findOneBy(SecondFactor, { userName: actor.name });
      return (factor && (await spendCode(tx, actor, factor, given))) ?? work(tx, factor !== null);
    });
    if (outcome instanceof ShedError) throw outcome;
    return outcome;
  }

  /** Every change ends all sessions, so the caller gets another in place of theirs. */
  private async carryOn({ session }: Caller, user: User): Promise<SessionView | null> {
    return session ? this.credentials.startSession(user, session.signedInAt) : null;
  }
}

function noFactor(user: string): ShedError {
  return new ShedError('no-second-factor', `${user} has no second factor.`);
}
