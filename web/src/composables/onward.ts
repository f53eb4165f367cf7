/** An action's answer may come after its user has gone elsewhere, and must not pull them back. */
import { watch } from 'vue';
import { isNavigationFailure, NavigationFailureType, type RouteLocationRaw, type Router, useRouter } from 'vue-router';

type Move = (to: RouteLocationRaw) => Promise<void>;

/** A page that is still being fetched is where the user is heading, though the router shows the old one. */
let headingFor: string | undefined;

export function followHeading(router: Router): void {
  router.beforeEach((to) => void (headingFor = to.path));
  router.afterEach((_to, _from, failure) => {
    if (!isNavigationFailure(failure, NavigationFailureType.cancelled)) headingFor = undefined;
  });
  router.onError(() => (headingFor = undefined));
}

/** Returns the router's two moves for use after an action. They do nothing once the user has left this page. */
export function useOnward(): { push: Move; replace: Move } {
  const router = useRouter();
  const shownPath = (): string => router.currentRoute.value.path;
  let ownPath = shownPath();
  watch(shownPath, (path) => (ownPath = path), { flush: 'post' });
  const unlessLeft = (how: 'push' | 'replace'): Move => {
    return async (to) => {
      if ((headingFor ?? shownPath()) === ownPath) await router[how](to);
    };
  };
  return { push: unlessLeft('push'), replace: unlessLeft('replace') };
}
