<script setup lang="ts">
import type { Revision, Tool } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import RichText from '../../components/RichText.vue';
import { useInstallable } from './context';
import { readableLabel } from './output-label';
import ToolFacts from './ToolFacts.vue';
import ToolInputValues from './ToolInputValues.vue';

defineProps<{ revision: Revision; tool: Tool }>();
const { files } = useInstallable();
const FOLDED_FROM = 15;
</script>

<template>
  <div class="with-aside">
    <div class="stack">
      <div>
        <h2>{{ tool.name }}</h2>
        <p class="muted">{{ tool.description }}</p>
      </div>
      <details :open="tool.inputs.length < FOLDED_FROM">
        <summary>
          Inputs <span class="badge">{{ tool.inputs.length }}</span>
        </summary>
        <DataTable v-if="tool.inputs.length" label="Inputs" :columns="['Input', 'Values']">
          <tr v-for="(input, index) in tool.inputs" :key="index">
            <td class="wraps">
              {{ input.label ?? input.name.split('|').at(-1) }}
              <span v-if="input.optional" class="badge">optional</span>
              <p v-if="input.help" class="muted small">{{ input.help }}</p>
              <p class="muted small">
                <code>{{ input.name }}</code>
                <template v-if="input.onlyIf"
                  >, if <code>{{ input.onlyIf.name.split('|').at(-1) }}</code> is
                  <code>{{ input.onlyIf.value || '""' }}</code></template
                >
              </p>
            </td>
            <td class="wraps values"><ToolInputValues :input /></td>
          </tr>
        </DataTable>
      </details>
      <details :open="tool.outputs.length < FOLDED_FROM">
        <summary>
          Outputs <span class="badge">{{ tool.outputs.length }}</span>
        </summary>
        <DataTable v-if="tool.outputs.length" label="Outputs" :columns="['Output', 'Type', 'Label']">
          <tr v-for="({ name, type, label, format }, index) in tool.outputs" :key="index">
            <td class="wraps">
              <code>{{ name }}</code>
            </td>
            <td>
              {{ type }}
              <p class="muted small">{{ format }}</p>
            </td>
            <td class="wraps muted">{{ label && readableLabel(label, tool) }}</td>
          </tr>
        </DataTable>
      </details>
      <section v-if="tool.help" class="stack tight">
        <h3>Help</h3>
        <div class="card"><RichText v-bind="tool.help" :source="{ revision, files, path: tool.path }" /></div>
      </section>
    </div>
    <ToolFacts :tool />
  </div>
</template>

<style scoped>
@media (width >= 36rem) {
  .values {
    width: 40%;
  }
}
summary {
  margin-bottom: 0.5rem;
  font-size: 1rem;
  font-weight: 650;
}
</style>
