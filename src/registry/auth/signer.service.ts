import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type JWTPayload, jwtVerify, SignJWT } from 'jose';
import { Database } from '../../platform/database/database.js';
import { settleFact } from '../../platform/database/fact.entity.js';
import { StartUp } from '../../platform/start-up.js';

/** A JWT made for one purpose is refused for any other. */
type Purpose = 'session' | 'install-ticket' | 'oauth-state' | 'oauth-link';

/** Signs and checks JWTs with a secret that is generated at the first start. */
@Injectable()
export class SignerService {
  private secret!: Uint8Array;

  constructor(db: Database, startUp: StartUp) {
    startUp.add(async () => {
      const stored = await settleFact(db.manager, 'session-secret', randomBytes(32).toString('hex'));
      this.secret = new TextEncoder().encode(stored);
    });
  }

  sign(purpose: Purpose, claims: JWTPayload, expiresAt: Date): Promise<string> {
    const jwt = new SignJWT(claims).setProtectedHeader({ alg: 'HS256', typ: 'JWT' });
    return jwt.setAudience(purpose).setIssuedAt().setExpirationTime(expiresAt).sign(this.secret);
  }

  /** Returns a JWT's claims, or undefined if it has expired or this shed did not sign it for that purpose. */
  async verify<Claims>(purpose: Purpose, jwt: string): Promise<Claims | undefined> {
    const checked = jwtVerify<Claims>(jwt, this.secret, { audience: purpose, algorithms: ['HS256'] });
    return checked.then(({ payload }) => payload).catch(() => undefined);
  }
}
