<script setup lang="ts">
import OwnerLink from '../../components/OwnerLink.vue';
import RevisionBadges from '../../components/RevisionBadges.vue';
import TagLinks from '../../components/TagLinks.vue';
import { me } from '../../composables/shed';
import { STATE_NAMES, TYPE_NAMES } from '../../format';
import CollectButtons from '../lists/CollectButtons.vue';
import RecordIcon from '../record/RecordIcon.vue';
import { useInstallable } from './context';
import { useRevisionRecord } from './record';

const { installable, revision, tabPath } = useInstallable();
const { record } = useRevisionRecord();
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
    <p v-if="record.title" class="synopsis">
      <strong>{{ record.title }}</strong>{{ ' ' }}
      <span v-if="record.subtitle !== record.synopsis" class="muted">{{ record.subtitle }}</span>
    </p>
    <p v-if="record.synopsis && record.synopsis !== `${record.title} ${record.subtitle}`" class="synopsis">
      {{ record.synopsis }}
    </p>
    <div class="row">
      <span class="badge tone-info">{{ TYPE_NAMES[installable.type] }}</span>
      <span v-if="record.state" class="badge" :class="{ 'tone-good': record.state === 'stable' }">{{
        STATE_NAMES[record.state]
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
