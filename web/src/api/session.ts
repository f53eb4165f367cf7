/** The credential, shared by all tabs, and what happens to requests when it runs out. */
import { ref, shallowRef } from 'vue';
import { readStored, store, storageKey } from '../storage';
import { ApiError, errorOf } from './problems';
import type { Session } from './types';

const KEY = 'session';

function storedSession(): Session | undefined {
  const stored = readStored('localStorage', KEY) as Session | undefined;
  return stored && Date.parse(stored.expiresAt) > Date.now() ? stored : undefined;
}

export const session = shallowRef(storedSession());

/** True while requests wait for the user to sign in again. */
export const isRenewing = ref(false);
/** True if the session still works, but a request needs a fresher sign-in. */
export const isConfirming = ref(false);
const waiting: (() => void)[] = [];

export function endRenewal(): void {
  isRenewing.value = false;
  for (const resume of waiting.splice(0)) resume();
}

export function setSession(next: Session | undefined): void {
  store('localStorage', KEY, next);
  session.value = next;
  endRenewal();
}

/** Has the shed end a session, and tells whether it is over. The request outlives a tab that is closed right away. */
export async function endOnServer({ token }: Session): Promise<boolean> {
  const request = { method: 'POST', headers: { Authorization: `Bearer ${token}` }, keepalive: true };
  const reply = await fetch('api/v1/auth/logout', request).catch(() => undefined);
  return !!reply && (reply.ok || reply.status === 401);
}

addEventListener('storage', ({ key, newValue }) => {
  const next = storedSession();
  // A session that another tab found ended is no sign-out: this tab will ask when it has to.
  if (key !== storageKey(KEY) || (newValue && !next)) return;
  session.value = next;
  endRenewal();
});

/**
 * Sends a request, and throws if it fails. If the session has ended or its sign-in is too old, the request waits for a
 * new one and is sent again, so the page and what was typed into it stay as they are.
 */
export async function withSession(send: (headers: Record<string, string>) => Promise<Response>): Promise<Response> {
  const used = session.value;
  const response = await send(used ? { Authorization: `Bearer ${used.token}` } : {});
  if (response.ok) return response;
  const error = await errorOf(response);
  const isStale = error.code === 'stale-sign-in';
  if (!used || (error.code !== 'invalid-credential' && !isStale)) throw error;

  if (session.value === used) {
    // A new tab must start signed out.
    if (!isStale && storedSession()?.token === used.token) store('localStorage', KEY, { ...used, expiresAt: '' });
    isConfirming.value = isStale;
    isRenewing.value = true;
    await new Promise<void>((resume) => waiting.push(resume));
  }
  // What one user asked for must not be done in the name of another.
  if (session.value === used || (session.value && session.value.name !== used.name)) {
    if (isStale) throw error;
    throw new ApiError('session-ended', 'Your session has ended.', 'Try again, and sign in when asked.');
  }
  // The replaced session still works, and a later sign-out would not reach it.
  if (isStale && session.value) await endOnServer(used);
  return withSession(send);
}
