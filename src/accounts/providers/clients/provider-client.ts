import type { Response } from 'express';
import type { Fetcher } from '../../../platform/outbound/fetcher.js';
import { NewUser } from '../../../registry/users/users.schemas.js';

export type ProviderFetch = ReturnType<Fetcher['asFetch']>;

/** A remote account is whoever the provider says has signed in. */
export interface RemoteAccount {
  subject: string;
  /** The login is what the provider calls the person, by which they can tell their identities apart. */
  login: string | null;
  suggestedName: string;
  /** The address is null unless the provider has verified it. */
  email: string | null;
  /** These are the values of the operator's group rules that the person has. */
  claimed: string[];
}

/** These values are made for one trip to a provider and back. */
export interface Secrets {
  state: string;
  nonce: string;
  verifier: string;
}

/** A client speaks one provider's protocol. It may throw any error, and the handshake words that for the person. */
export interface ProviderClient {
  /** Redirects the browser to the provider. */
  leave(response: Response, secrets: Secrets): Promise<void>;
  /** Trades the code in the callback's request for the account. */
  confirm(response: Response, secrets: Secrets): Promise<RemoteAccount>;
}

export function callbackUrl(shedUrl: string, provider: string): string {
  return `${shedUrl}/api/v1/auth/${provider}/callback`;
}

/** Returns a provider's text if it can be stored and shown, and otherwise null. */
export function textOf(value: unknown): string | null {
  return typeof value === 'string' && /^[^\p{Cc}\p{Cs}]{1,255}$/u.test(value) ? value : null;
}

export function addressOf(value: unknown): string | null {
  return NewUser.shape.email.safeParse(textOf(value)).data ?? null;
}
