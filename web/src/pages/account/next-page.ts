import { computed, type ComputedRef, watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { session } from '../../api/session';
import { useQuery } from '../../composables/query';
import { me } from '../../composables/shed';

/** Where to go once signed in: always a page of this site. Whoever is signed in already goes there now. */
export function useNextPage(): ComputedRef<string> {
  const [route, router, asked] = [useRoute(), useRouter(), useQuery('next')];
  const next = computed(() => {
    // The form may be standing in for a page.
    if (!route.meta.open) return route.fullPath;
    return /^\/(?![/\\])/.test(asked.value) ? asked.value : '/';
  });
  // Someone who has to confirm who they are is signed in, and comes for a newer session.
  if ('again' in route.query) watch(session, () => router.replace(next.value));
  else if (me.value) void router.replace(next.value);
  return next;
}
