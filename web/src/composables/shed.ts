/** What every page needs to know: which shed this is, and who is looking. */
import { computed, shallowRef } from 'vue';
import { api, bodyOf } from '../api/client';
import { endOnServer, session, setSession } from '../api/session';
import type { About, Me } from '../api/types';
import { announce } from './toast';

const loadedAbout = shallowRef<About>();

/** No page is shown before it has loaded. */
export const about = computed(() => loadedAbout.value as About);
export const me = shallowRef<Me>();

export const moderates = computed(() => !!me.value && (me.value.moderator || me.value.siteAdmin));

/** The names that the user can publish under. */
export const myOwners = computed(() => (me.value ? [me.value.name, ...me.value.groups.map(({ name }) => name)] : []));

/** With passwords off, only the first admin has one. A session can be renewed before the shed has described itself. */
export function mayUsePassword(name: string): boolean {
  return loadedAbout.value?.passwords !== false || name === 'admin';
}

export async function loadShed(): Promise<About> {
  const [description] = await Promise.all([bodyOf(api.GET('/about')), reloadMe()]);
  return (loadedAbout.value = description);
}

export async function reloadMe(): Promise<void> {
  const account = session.value && (await bodyOf(api.GET('/me')));
  me.value = session.value && account;
}

export async function signIn(name: string, password: string, code?: string): Promise<void> {
  setSession(await bodyOf(api.POST('/auth/login', { body: { name, password, code } })));
}

/** Forgets the session at once, whether or not the shed can then be told to end it. */
export async function signOut(): Promise<void> {
  const ending = session.value;
  setSession(undefined);
  if (!ending || (await endOnServer(ending))) return;
  announce('This browser is signed out, but the shed could not be told. The session lasts until it expires.');
}
