<script setup lang="ts">
import { computed } from 'vue';
import SelectField from '../../components/SelectField.vue';
import { useQuery } from '../../composables/query';
import { useInstallable } from './context';
import ToolDetails from './ToolDetails.vue';
import WorkflowUses from './WorkflowUses.vue';

const { revision, tools } = useInstallable();
const path = useQuery('tool');
const tool = computed(() => tools.value.find((candidate) => candidate.path === path.value) ?? tools.value[0]);
const options = computed(() => Object.fromEntries(tools.value.map(({ path, name, id }) => [path, `${name} (${id})`])));
</script>

<template>
  <template v-if="revision && tool">
    <SelectField
      v-if="tools.length > 1"
      class="readable"
      label="Tool"
      :options
      :model-value="tool.path"
      @update:model-value="path = $event"
    />
    <ToolDetails :key="tool.path" :revision :tool />
    <WorkflowUses :tool-id="tool.id" />
  </template>
  <p v-else class="empty">There are no tools to show.</p>
</template>
