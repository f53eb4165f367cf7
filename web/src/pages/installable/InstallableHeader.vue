<script setup lang="ts">
import OwnerLink from '../../components/OwnerLink.vue';
import RevisionBadges from '../../components/RevisionBadges.vue';
import TagLinks from '../../components/TagLinks.vue';
import { me } from '../../composables/shed';
import { STATE_NAMES, TYPE_NAMES } from '../../format';
import CollectButtons from '../lists/CollectButtons.vue';
import RecordIcon from '../record/RecordIcon.vue';
import { useInstallable } from './context';

const { installable, revision, tabPath } = useInstallable();
</script>

<template>
  <div class="stack tight">
    <div class="row title">
      <RecordIcon />
      <h1><OwnerLink :name="installable.owner" /><span class="muted">/</span><wbr />{{ installable.name }}</h1>
      <template v-if="revision">
        <span class="version muted">{{ revision.version }}</span>
        <RevisionBadges :revision :without="['outdated', 'affected']" />
      </template>
      <div class="row actions">
        <CollectButtons v-if="me" :owner="installable.owner" :name="installable.name" />
        <RouterLink class="button small" :to="tabPath('edit')">Edit</RouterLink>
      </div>
    </div>
    <p v-if="installable.title" class="synopsis">
      <strong>{{ installable.title }}</strong>{{ ' ' }}
      <span v-if="installable.subtitle !== installable.synopsis" class="muted">{{ installable.subtitle }}</span>
    </p>
    <p
      v-if="installable.synopsis && installable.synopsis !== `${installable.title} ${installable.subtitle}`"
      class="synopsis"
    >
      {{ installable.synopsis }}
    </p>
    <div class="row">
      <span class="badge tone-info">{{ TYPE_NAMES[installable.type] }}</span>
      <span v-if="installable.state" class="badge" :class="{ 'tone-good': installable.state === 'stable' }">{{
        STATE_NAMES[installable.state]
      }}</span>
      <TagLinks :tags="installable.tags" />
    </div>
  </div>
</template>

<style scoped>
.title {
  align-items: baseline;
}
.actions {
  margin-left: auto;
}
h1 > * {
  font-weight: 400;
}
.version,
.synopsis {
  font-size: 1.08rem;
}
</style>
