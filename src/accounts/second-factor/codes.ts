/** These functions make and read the two kinds of code: an app's six digits (RFC 6238), and recovery codes. */
import { Secret, TOTP } from 'otpauth';
import { sha256Of } from '../../formats/files.js';

const RECOVERY_CODES = 10;
// A recovery code has 80 random bits, which is enough to need neither a slow hash nor a limit on guesses.
const RECOVERY_BYTES = 10;
const DRIFT_STEPS = 1;

export function newSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** Returns what an authenticator app scans. A colon parts the issuer from the user there, so the port is left out. */
export function setupUri(secret: string, shedUrl: string, user: string): string {
  const issuer = `Galaxy Shed at ${new URL(shedUrl).hostname.replaceAll(':', '.')}`;
  return new TOTP({ secret, issuer, label: user }).toString();
}

/** Returns the period that an app shows this code in, if that is the present one or next to it. */
export function stepOf(secret: string, code: string): number | undefined {
  if (!isAppCode(code)) return undefined;
  const [totp, timestamp] = [new TOTP({ secret }), Date.now()];
  const drift = totp.validate({ token: plain(code), timestamp, window: DRIFT_STEPS });
  return drift === null ? undefined : totp.counter({ timestamp }) + drift;
}

export function isAppCode(code: string): boolean {
  return /^\d{6}$/.test(plain(code));
}

export function newRecoveryCodes(): string[] {
  const one = (): string => new Secret({ size: RECOVERY_BYTES }).base32.replace(/.{4}(?!$)/g, '$&-');
  return Array.from({ length: RECOVERY_CODES }, one);
}

/** Base 32 has no 0, 1 or 8, so each stands for the letter that it looks like. */
export function recoveryHash(code: string): string {
  return sha256Of(plain(code).replaceAll('0', 'O').replaceAll('1', 'I').replaceAll('8', 'B'));
}

function plain(code: string): string {
  return code
    .normalize('NFKC')
    .replace(/[\s\p{Pd}]/gu, '')
    .toUpperCase();
}
