<script setup lang="ts">
/** Names the API tokens that would outlast a change of how a user signs in, and offers to revoke them with it. */
import { allOf, api } from '../../api/client';
import CheckField from '../../components/CheckField.vue';
import ErrorNotice from '../../components/ErrorNotice.vue';
import { useLoadOnce } from '../../composables/load';
import TokenNames from './TokenNames.vue';

const props = defineProps<{ user: string }>();
const revoke = defineModel<boolean>({ required: true });
const path = { user: props.user };
const tokens = useLoadOnce(() =>
  allOf((page) => api.GET('/users/{user}/tokens', { params: { path, query: { ...page, lasting: 'true' } } })),
);
</script>

<template>
  <ErrorNotice :error="tokens.error" />
  <CheckField v-if="tokens.data?.length" v-model="revoke" name="revokeTokens">
    Also revoke the API tokens that would go on working: <TokenNames :tokens="tokens.data" />
  </CheckField>
</template>
