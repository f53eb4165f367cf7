<script setup lang="ts">
import { computed, defineAsyncComponent, nextTick, shallowRef, useTemplateRef } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { API_URL } from './api/client';
import { ApiError } from './api/problems';
import { isRenewing, session } from './api/session';
import ErrorNotice from './components/ErrorNotice.vue';
import FeedLink from './components/FeedLink.vue';
import SiteHeader from './components/SiteHeader.vue';
import WhenLoaded from './components/WhenLoaded.vue';
import { useLoad } from './composables/load';
import { about, loadShed, me } from './composables/shed';
import { toast } from './composables/toast';
import RenewSession from './pages/account/RenewSession.vue';

const SignInPage = defineAsyncComponent(() => import('./pages/account/SignInPage.vue'));

const props = defineProps<{ signInError?: ApiError }>();
const [route, router] = [useRoute(), useRouter()];
const main = useTemplateRef<HTMLElement>('main');
const pageError = shallowRef(props.signInError);

// What a page shows depends on who asks, so all of it loads anew when that changes.
const shed = useLoad(() => session.value?.name, loadShed);
const needsSignIn = computed(() => !me.value && !route.meta.open && (route.meta.signedIn ?? about.value.requireLogin));

router.afterEach(async (to, from) => {
  if (from.matched.length === 0 || to.fullPath === from.fullPath) return;
  // What the server wrote of the first page is false of any other, and browsers share the canonical address.
  for (const element of document.head.querySelectorAll('[data-page]')) element.remove();
  if (to.path === from.path) return;
  pageError.value = undefined;
  await nextTick();
  // The link that was followed may be gone. A tab or a search box that is still there keeps the focus.
  if (
    document.activeElement === document.body ||
    to.matched[0]?.components?.default !== from.matched[0]?.components?.default
  ) {
    if (!(document.activeElement instanceof HTMLInputElement)) main.value?.focus({ preventScroll: true });
  }
});
router.onError(() => {
  pageError.value = new ApiError('unreachable', 'That page could not be loaded.', 'Reload the site, and try again.');
});
</script>

<template>
  <button class="skip" @click="main?.focus()">Skip to content</button>
  <SiteHeader />
  <main ref="main" class="page stack" tabindex="-1">
    <ErrorNotice :error="pageError" />
    <WhenLoaded :of="shed">
      <SignInPage v-if="needsSignIn" />
      <RouterView v-else />
    </WhenLoaded>
  </main>
  <footer class="page row muted small">
    <span>Galaxy Shed {{ shed.data?.version }}</span>
    <a :href="`${API_URL}/docs`">API reference</a>
    <RouterLink to="/edits">Recent edits</RouterLink>
    <FeedLink>Feed of all releases</FeedLink>
  </footer>
  <RenewSession v-if="isRenewing" />
  <div role="status">
    <p v-if="toast" class="toast">{{ toast }}</p>
  </div>
</template>

<style scoped>
main {
  flex: 1;
  padding-block: 2rem 4rem;
  outline: none;
}
footer {
  padding-block: 1.25rem;
  border-top: 1px solid var(--line);
  justify-content: space-between;
}
.skip {
  position: absolute;
  top: 0.5rem;
  left: 0.5rem;
}
.skip:not(:focus) {
  translate: 0 -5rem;
}
.toast {
  position: fixed;
  inset: auto 1rem 1.5rem;
  width: fit-content;
  margin-inline: auto;
  padding: 0.6rem 1.1rem;
  border-radius: var(--radius);
  background: var(--text);
  color: var(--page);
  pointer-events: none;
}
</style>
