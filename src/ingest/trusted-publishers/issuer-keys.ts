import { createLocalJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Allowance } from '../../platform/http/rate-limit.js';
import type { FetchJson } from './fetch-json.js';

const FRESH_MS = 10 * 60_000;
const USABLE_IN_AN_OUTAGE_MS = 60 * 60_000;
const FETCHES_A_MINUTE = 5;

const KeySet = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });

/** Keeps one issuer's keys. jose's remote set does not do, because after a failed fetch it fetches for every request. */
export class IssuerKeys {
  private held?: { find: JWTVerifyGetKey; at: number };
  private fetching?: Promise<JWTVerifyGetKey>;
  private readonly fetches: Allowance;

  constructor(
    private readonly issuer: string,
    private readonly fetchJson: FetchJson,
  ) {
    this.fetches = new Allowance(`requests for the keys of ${issuer}`, FETCHES_A_MINUTE, 60);
  }

  /** A key that is not held may be a new one, so the keys are then fetched again. */
  readonly find: JWTVerifyGetKey = async (header, token) => {
    const { held } = this;
    const age = Date.now() - (held?.at ?? 0);
    const known = async (): Promise<Awaited<ReturnType<JWTVerifyGetKey>> | undefined> => {
      try {
        return await held?.find(header, token);
      } catch (error) {
        if (error instanceof errors.JWKSNoMatchingKey) return undefined;
        throw error;
      }
    };
    const key = age < USABLE_IN_AN_OUTAGE_MS ? await known() : undefined;
    if (key && age < FRESH_MS) return key;

    this.fetching ??= this.fetch().finally(() => (this.fetching = undefined));
    return this.fetching.then(
      (find) => find(header, token),
      (error: unknown) => {
        if (key && error instanceof ShedError) return key;
        throw error;
      },
    );
  };

  private async fetch(): Promise<JWTVerifyGetKey> {
    await this.fetches.spend('');
    const Discovery = z.object({ issuer: z.literal(this.issuer), jwks_uri: z.string() });
    const { jwks_uri: url } = await this.fetchJson(`${this.issuer}/.well-known/openid-configuration`, Discovery);
    this.held = { find: createLocalJWKSet(await this.fetchJson(url, KeySet)), at: Date.now() };
    return this.held.find;
  }
}
