// A real hash takes 0.4 s of CPU, and most tests need users only as a cast. This file runs outside Jest's sandbox.
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';

const LEAST_COST = { N: 16, r: 1, p: 1 };

/** A shed in this process hashes this one password at no cost. The hash that it stores then matches nothing. */
export const STAND_IN_PASSWORD = 'a password that is about to be replaced';

const { scrypt } = crypto;
crypto.scrypt = (password, salt, length, cost, done) =>
  scrypt(password, salt, length, password === STAND_IN_PASSWORD ? LEAST_COST : cost, done);
syncBuiltinESMExports();

/** A hash that any shed can check at once, because the cost is read from the hash. */
export function cheapHash(password) {
  const salt = crypto.randomBytes(16);
  const key = crypto.scryptSync(password, salt, 32, LEAST_COST);
  return ['scrypt', ...Object.values(LEAST_COST), salt.toString('base64'), key.toString('base64')].join('$');
}
