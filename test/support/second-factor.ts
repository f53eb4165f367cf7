import { createHmac } from 'node:crypto';
import type { Client } from './client.js';
import type { TestShed } from './shed.js';

/** What an authenticator app shows, `steps` periods from now. This is RFC 6238 without the product's library. */
export function codeOf(secret: string, steps = 0, now = Date.now()) {
  const bits = [...secret].map((letter) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'),
  );
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)!
      .map((byte) => parseInt(byte, 2)),
  );
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(now / 30_000) + steps));
  const hash = createHmac('sha1', key).update(counter).digest();
  return String((hash.readUInt32BE(hash[19]! & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Turns on the factor of a user who has just signed in. `user` is the session that replaces theirs. */
export async function turnOn(shed: Pick<TestShed, 'as' | 'sql'>, client: Client, fields: object = {}) {
  const { secret } = (await client.post('/me/second-factor/setup').expect(200)).body;
  const { body } = await client.post('/me/second-factor', { secret, code: codeOf(secret), ...fields }).expect(200);
  /** Returns a code that works, as if the last one had been used long ago. */
  const nextCode = async () => {
    await shed.sql('UPDATE second_factors SET last_step = 0 WHERE user_name = $1', [client.name]);
    return codeOf(secret);
  };
  const recoveryCodes: string[] = body.recoveryCodes;
  return { user: shed.as(body.session.token, client.name), secret: secret as string, recoveryCodes, nextCode, body };
}
