<script setup lang="ts">
/** A finished dry run, and the button that has it carried out. */
import { computed } from 'vue';
import type { RunDetail, Source } from '../../api/types';
import DialogButton from '../../components/DialogButton.vue';
import { counted } from '../../format';

const props = defineProps<{ source: Source; run: RunDetail; confirm: () => Promise<unknown> }>();
const effect = computed(() => {
  const { log, changed } = props.run;
  const published = log.filter(({ outcome }) => outcome === 'published');
  const held = published.filter((entry) => entry.held).length;
  const effects = [
    published.length > held && `make ${counted(published.length - held, 'revision')} public, for good`,
    held > 0 && `hold ${counted(held, 'revision')} for review`,
    changed > published.length && `make ${counted(changed - published.length, 'change')} to public records`,
  ];
  return effects.filter(Boolean).join(', and ') || 'publish nothing new';
});
</script>

<template>
  <div class="notice tone-info stack tight">
    <p><strong>This was a dry run.</strong> A real visit would {{ effect }}.</p>
    <p>
      <DialogButton
        class="primary"
        :label="source.paused ? 'Start' : 'Carry it out'"
        :title="source.paused ? 'Start this source?' : 'Carry out this visit?'"
        :action="confirm"
      >
        <p>The visit will {{ effect }}. If it finds anything other than the dry run did, it stops and shows that.</p>
        <p v-if="source.paused">From then on, the source publishes whatever is new without asking.</p>
      </DialogButton>
    </p>
  </div>
</template>
