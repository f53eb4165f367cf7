<script setup lang="ts">
import OwnerLink from '../../components/OwnerLink.vue';
import RevisionBadges from '../../components/RevisionBadges.vue';
import TagLinks from '../../components/TagLinks.vue';
import { TYPE_NAMES } from '../../format';
import { useInstallable } from './context';

const { installable, revision } = useInstallable();
</script>

<template>
  <div class="stack tight">
    <div class="row title">
      <h1><OwnerLink :name="installable.owner" /><span class="muted">/</span><wbr />{{ installable.name }}</h1>
      <template v-if="revision">
        <span class="version muted">{{ revision.version }}</span>
        <RevisionBadges :revision />
      </template>
    </div>
    <p v-if="installable.synopsis" class="synopsis">{{ installable.synopsis }}</p>
    <div class="row">
      <span class="badge tone-info">{{ TYPE_NAMES[installable.type] }}</span>
      <TagLinks :tags="installable.tags" />
    </div>
  </div>
</template>

<style scoped>
.title {
  align-items: baseline;
}
h1 > * {
  font-weight: 400;
}
.version,
.synopsis {
  font-size: 1.08rem;
}
</style>
