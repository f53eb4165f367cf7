<script setup lang="ts">
import type { Mirror } from '../../api/types';
import DateText from '../../components/DateText.vue';
import ExternalLink from '../../components/ExternalLink.vue';
import { formatSize } from '../../format';
import { ownerPath } from '../../links';

defineProps<{ mirror: Mirror }>();
</script>

<template>
  <div v-if="mirror.problem" class="notice tone-bad stack tight">
    <strong>The upstream is down.</strong>
    <p>{{ mirror.problem }}</p>
    <p>What is here is still served, and the shed keeps trying.</p>
  </div>
  <div v-if="!mirror.ownersReadAt || mirror.ownersProblem" class="notice tone-warn stack tight">
    <strong
      >The list of the upstream's owners {{ mirror.ownersReadAt ? 'is out of date' : 'has not been read' }}.</strong
    >
    <p v-if="mirror.ownersProblem">{{ mirror.ownersProblem }}</p>
    <p v-if="!mirror.ownersReadAt">Until it has, only site admins can create users and groups.</p>
  </div>
  <dl class="facts">
    <dt>Upstream</dt>
    <dd>
      <ExternalLink :url="mirror.upstream">{{ mirror.upstream }}</ExternalLink>
    </dd>
    <dt>Last answer</dt>
    <dd v-if="mirror.reachedAt"><DateText :value="mirror.reachedAt" with-time /></dd>
    <dd v-else>None yet</dd>
    <dt>Repositories</dt>
    <dd>
      {{ mirror.repositories.mirrored }} mirrored, {{ mirror.repositories.waiting }} waiting,
      {{ mirror.repositories.failed }} failed, {{ mirror.repositories.missing }} missing
    </dd>
    <dt>Storage</dt>
    <dd>{{ formatSize(mirror.bytes) }} of {{ formatSize(mirror.maxBytes) }}</dd>
    <dt>Owners</dt>
    <dd>
      {{ mirror.allowedOwners ? `Only ${mirror.allowedOwners.join(', ')}` : 'All'
      }}{{ mirror.deniedOwners.length ? `, except ${mirror.deniedOwners.join(', ')}` : '' }}
    </dd>
    <dt>Reserved names</dt>
    <dd>{{ mirror.reservedNames }}</dd>
    <template v-if="mirror.clashes.length">
      <dt>Clashes</dt>
      <dd>
        <template v-for="(name, index) in mirror.clashes" :key="name">
          {{ index ? ', ' : '' }}<RouterLink :to="ownerPath(name)">{{ name }}</RouterLink>
        </template>
        <p class="muted">The upstream has an owner of the same name, whose repositories are not fetched.</p>
      </dd>
    </template>
  </dl>
</template>

<style scoped>
dd,
.notice {
  overflow-wrap: anywhere;
}
</style>
