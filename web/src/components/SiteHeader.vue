<script setup lang="ts">
import { computed, ref } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { me, signOut } from '../composables/shed';
import logo from '../logo.svg';

const [route, router] = [useRoute(), useRouter()];
const words = ref('');
const signInLink = computed(() => ({
  path: '/sign-in',
  query: route.meta.open ? route.query : { next: route.fullPath },
}));

async function search(): Promise<void> {
  await router.push({ path: '/', query: { q: words.value || undefined } });
  words.value = '';
}
</script>

<template>
  <header>
    <div class="page row">
      <RouterLink to="/" class="brand"><img :src="logo" alt="" width="26" height="26" />Galaxy Shed</RouterLink>
      <form v-if="route.path !== '/'" role="search" aria-label="Site" @submit.prevent="search">
        <input v-model="words" type="search" aria-label="Search the shed" placeholder="Search the shed" />
      </form>
      <nav class="row" aria-label="Site">
        <RouterLink to="/guides">Guides</RouterLink>
        <RouterLink to="/lists">Lists</RouterLink>
        <RouterLink to="/tags">Tags</RouterLink>
        <RouterLink to="/groups">Groups</RouterLink>
        <RouterLink to="/publish">Publish</RouterLink>
        <template v-if="me">
          <RouterLink to="/dashboard">Your work</RouterLink>
          <RouterLink v-if="me.siteAdmin" to="/admin">Admin</RouterLink>
          <RouterLink to="/account" class="account" :aria-label="`Account of ${me.name}`">{{ me.name }}</RouterLink>
          <button @click="signOut">Sign out</button>
        </template>
        <RouterLink v-else :to="signInLink" class="account">Sign in</RouterLink>
      </nav>
    </div>
  </header>
</template>

<style scoped>
header {
  background: var(--header);
}
.page {
  min-height: 3.75rem;
  padding-block: 0.6rem;
  column-gap: 1.75rem;
}
:focus-visible {
  outline-color: var(--gold);
}
.brand {
  display: flex;
  align-items: center;
  gap: 0.55rem;
  color: white;
  font-size: 1.1rem;
  font-weight: 650;
  text-decoration: none;
}
form {
  flex: 1 1 8rem;
  max-width: 26rem;
}
form input[type='search'] {
  width: 100%;
  border-color: #737e9f;
  background: #2b3456;
  color: white;
}
input::placeholder {
  color: #c3cae0;
}
nav {
  margin-left: auto;
  column-gap: clamp(0.8rem, 2vw, 1.25rem);
}
nav a,
nav button,
nav button:hover {
  padding: 0.2rem 0;
  border: 0;
  background: none;
  color: #dde2f2;
  font-weight: 400;
}
nav button:hover {
  text-decoration: underline;
}
nav .account {
  max-width: 10rem;
  overflow: hidden;
  color: var(--gold);
  text-overflow: ellipsis;
  white-space: nowrap;
}
@media (width < 44rem) {
  nav {
    width: 100%;
    column-gap: 0.7rem;
    font-size: 0.875rem;
  }
}
</style>
