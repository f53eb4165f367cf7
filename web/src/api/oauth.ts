/** The trip to a provider, which ends at /sign-in with the outcome in the fragment. */
import { about } from '../composables/shed';
import { readStored, store } from '../storage';
import { adviceForPage } from './advice';
import { api, API_URL, bodyOf } from './client';
import { ApiError } from './problems';
import { session, setSession } from './session';
import type { PendingIdentity } from './types';

/** This page asks which account a pending identity is for. */
export const CHOICE_PATH = '/sign-in/choose';

const KEY = 'sign-in-attempt';
const PENDING_KEY = 'pending-identity';
const NOT_OURS = 'This tab did not start that sign-in, so it was ignored.';
const STALE = 'That sign-in did not go through. It may have been used already, or have taken too long.';

interface Attempt {
  id: string;
  /** The page to go back to. */
  next: string;
}

export type Pending = PendingIdentity & Pick<Attempt, 'next'>;

/** Returns what people call these providers, as in "GitHub or Google", without those that are no longer set up. */
export function providerLabels(names: readonly string[]): string {
  return about.value.providerDetails.flatMap(({ name, label }) => (names.includes(name) ? [label] : [])).join(' or ');
}

function leaveFor(url: string, next: string): void {
  const id = crypto.getRandomValues(new Uint32Array(4)).join('-');
  store('sessionStorage', KEY, { id, next } satisfies Attempt);
  location.assign(`${url}?returnTo=${encodeURIComponent(`/sign-in?attempt=${id}`)}`);
}

export function signInWith(provider: string, next: string): void {
  leaveFor(`${API_URL}/auth/${provider}`, next);
}

export async function linkProvider(provider: string, next: string): Promise<void> {
  const { url } = await bodyOf(api.POST('/auth/{provider}/link', { params: { path: { provider } } }));
  leaveFor(url, next);
}

export function pendingIdentity(): Pending | undefined {
  return readStored('sessionStorage', PENDING_KEY) as Pending | undefined;
}

export function forgetPendingIdentity(): void {
  store('sessionStorage', PENDING_KEY, undefined);
}

/**
 * Takes the outcome out of the address. It counts only if this tab asked for it: otherwise a link could sign its
 * reader in to the sender's account, or offer to link the sender's identity to the reader's.
 */
export function finishOAuth(): ApiError | undefined {
  const outcome = new URLSearchParams(location.hash.slice(1));
  if (!outcome.has('token') && !outcome.has('error')) return undefined;
  const attempt = readStored('sessionStorage', KEY) as Attempt | undefined;
  const isOurs = attempt?.id === new URLSearchParams(location.search).get('attempt');
  store('sessionStorage', KEY, undefined);
  const {
    token,
    name = '',
    expiresAt = '',
    error = '',
    detail = '',
    advice = '',
    pending,
  } = Object.fromEntries(outcome);
  if (isOurs && pending) {
    const next = attempt.next === CHOICE_PATH ? (pendingIdentity()?.next ?? '/') : attempt.next;
    store('sessionStorage', PENDING_KEY, { ...(JSON.parse(pending) as Pending), next });
    history.replaceState(null, '', `.${CHOICE_PATH}`);
    return undefined;
  }
  // After a failure, whoever is still signed out needs the ways to sign in at hand.
  const back = token || session.value ? attempt?.next : `/sign-in?next=${encodeURIComponent(attempt?.next ?? '/')}`;
  history.replaceState(null, '', attempt && (isOurs || !token) ? `.${back}` : location.pathname);
  // The words in someone else's link are not shown either.
  if (!isOurs) return new ApiError('oauth-failed', token ? NOT_OURS : STALE, 'Start it again.');
  if (!token) return new ApiError(error, detail, adviceForPage(advice));
  setSession({ token, name, expiresAt });
  return undefined;
}
