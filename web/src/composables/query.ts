import { computed, type WritableComputedRef } from 'vue';
import { useRoute, useRouter } from 'vue-router';

/** A value that lives in the URL's query. Changing it goes back to the first page of results. */
export function useQuery(name: string, how: 'push' | 'replace' = 'push'): WritableComputedRef<string> {
  const [route, router] = [useRoute(), useRouter()];
  return computed({
    get: () => [route.query[name]].flat()[0] ?? '',
    set: (value) => void router[how]({ query: { ...route.query, page: undefined, [name]: value || undefined } }),
  });
}
