import { useRoute } from 'vue-router';
import { useOnward } from '../../composables/onward';
import { useInstallable } from './context';

/** Returns a function that loads the page again after revisions were made public, which changes provisional versions. */
export function useFollowVersions(): (changes: { heldAs: string; version: string }[]) => Promise<void> {
  const [route, onward, { reload }] = [useRoute(), useOnward(), useInstallable()];
  return async (changes) => {
    const shown = changes.find(({ heldAs }) => heldAs === route.params.version);
    if (shown) await onward.replace({ params: { version: shown.version }, query: route.query });
    await reload();
  };
}
