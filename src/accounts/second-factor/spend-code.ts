import type { EntityManager } from 'typeorm';
import { ShedError, TryLater } from '../../formats/errors/shed-error.js';
import type { Actor } from '../../platform/database/events.js';
import { isAppCode, recoveryHash, stepOf } from './codes.js';
import { SecondFactor } from './second-factor.entities.js';
import { RecoveryCodeUsed } from './second-factor.events.js';

const FREE_GUESSES = 5;
const FIRST_WAIT_SECONDS = 60;
const LONGEST_WAIT_SECONDS = 24 * 60 * 60;

export const UNLOCKED = { failures: 0, lockedUntil: null };

/** A code comes with the path of its field in the request. */
export interface GivenCode {
  path: string;
  code: string | undefined;
}

/**
 * Uses a code up, or returns its refusal. That is not thrown, because the transaction has to commit for a wrong guess to
 * count. The user's row must be locked.
 */
export async function spendCode(
  tx: EntityManager,
  actor: Actor,
  factor: SecondFactor,
  { path, code }: GivenCode,
): Promise<ShedError | undefined> {
  const { userName } = factor;
  if (!code?.trim()) return ShedError.at(path, 'code-required', 'This account has a second factor.');

  if (!isAppCode(code)) {
    const spent = recoveryHash(code);
    if (!factor.recoveryHashes.includes(spent)) {
      const detail = 'This is neither the six digits of the app nor an unused recovery code.';
      return ShedError.at(path, 'wrong-code', detail, 'If you have lost both, ask a site admin.');
    }
    const recoveryHashes = factor.recoveryHashes.filter((hash) => hash !== spent);
    await tx.update(SecondFactor, { userName }, { recoveryHashes, ...UNLOCKED });
    RecoveryCodeUsed.emit(tx, actor, { owner: userName }, { left: recoveryHashes.length });
    return undefined;
  }

  const wait = Math.ceil((Number(factor.lockedUntil) - Date.now()) / 1000);
  // This is no 429, because clients wait those out and repeat the request, whose code would be wrong by then.
  if (wait > 0) return new TryLater('too-many-codes', 'Too many wrong codes.', wait);
  const step = stepOf(factor.secret, code);
  if (step === undefined) {
    const failures = factor.failures + 1;
    await tx.update(SecondFactor, { userName }, { failures, lockedUntil: lockAfter(failures) });
    return ShedError.at(path, 'wrong-code', 'The code is wrong, or has expired.');
  }
  if (step <= factor.lastStep) {
    return ShedError.at(path, 'wrong-code', 'The code was used already.', 'Wait for the app to show the next one.');
  }
  await tx.update(SecondFactor, { userName }, { lastStep: step, ...UNLOCKED });
  return undefined;
}

/** The wait doubles with each guess, because a fixed rate would let someone with the password find a code in months. */
function lockAfter(failures: number): Date | null {
  if (failures < FREE_GUESSES) return null;
  const seconds = Math.min(FIRST_WAIT_SECONDS * 2 ** (failures - FREE_GUESSES), LONGEST_WAIT_SECONDS);
  return new Date(Date.now() + seconds * 1000);
}
