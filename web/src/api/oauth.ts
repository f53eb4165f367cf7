/** The trip to GitHub or Google, which ends at /sign-in with the outcome in the fragment. */
import { readStored, store } from '../storage';
import { adviceForPage } from './advice';
import { api, API_URL, bodyOf } from './client';
import { ApiError } from './problems';
import { setSession } from './session';
import type { Provider } from './types';

export const PROVIDER_NAMES: Record<Provider, string> = { github: 'GitHub', google: 'Google' };

const KEY = 'sign-in-attempt';
const NOT_OURS = 'This tab did not start that sign-in, so it was ignored.';
const STALE = 'That sign-in did not go through. It may have been used already, or have taken too long.';

interface Attempt {
  id: string;
  /** The page to go back to. */
  next: string;
}

function leaveFor(url: string, next: string): void {
  const id = crypto.getRandomValues(new Uint32Array(4)).join('-');
  store('sessionStorage', KEY, { id, next } satisfies Attempt);
  location.assign(`${url}?returnTo=${encodeURIComponent(`/sign-in?attempt=${id}`)}`);
}

export function signInWith(provider: Provider, next: string): void {
  leaveFor(`${API_URL}/auth/${provider}`, next);
}

export async function linkProvider(provider: Provider, next: string): Promise<void> {
  const { url } = await bodyOf(api.POST('/auth/{provider}/link', { params: { path: { provider } } }));
  leaveFor(url, next);
}

/**
 * Takes the outcome out of the address. It counts only if this tab asked for it: otherwise a link could sign its
 * reader in to the sender's account.
 */
export function finishOAuth(): ApiError | undefined {
  const outcome = new URLSearchParams(location.hash.slice(1));
  if (!outcome.has('token') && !outcome.has('error')) return undefined;
  const attempt = readStored('sessionStorage', KEY) as Attempt | undefined;
  const isOurs = attempt?.id === new URLSearchParams(location.search).get('attempt');
  store('sessionStorage', KEY, undefined);
  const { token, name = '', expiresAt = '', error = '', detail = '', advice = '' } = Object.fromEntries(outcome);
  history.replaceState(null, '', attempt && (isOurs || !token) ? `.${attempt.next}` : location.pathname);
  // The words in someone else's link are not shown either.
  if (!isOurs) return new ApiError('oauth-failed', token ? NOT_OURS : STALE, 'Start it again.');
  if (!token) return new ApiError(error, detail, adviceForPage(advice));
  setSession({ token, name, expiresAt });
  return undefined;
}
