import { afterAll, beforeAll } from '@jest/globals';
import { SignJWT } from 'jose';
import { TestShed } from './shed.js';

/** Another instance on the same database and files. */
export function useSecondInstance(shed: TestShed) {
  const second = new TestShed();
  beforeAll(() => second.start({ DATABASE_URL: shed.db.url, SHED_DATA_DIR: shed.dataDir, SHED_URL: shed.url }));
  afterAll(() => second.stop());
  return second;
}

/** A session of a user who signed in some minutes ago, with just the claims that the first release gave its JWTs. */
export async function earlierSession(shed: TestShed, name: string, minutes: number) {
  const [{ secret, epoch }] = await shed.sql(
    `SELECT (SELECT value FROM facts WHERE name = 'session-secret') AS secret, session_epoch AS epoch FROM users WHERE name = $1`,
    [name],
  );
  const jwt = new SignJWT({ sub: name, epoch }).setProtectedHeader({ alg: 'HS256', typ: 'JWT' }).setAudience('session');
  jwt.setIssuedAt(`${minutes} minutes ago`).setExpirationTime('30 minutes');
  return shed.as(await jwt.sign(Buffer.from(secret)), name);
}
