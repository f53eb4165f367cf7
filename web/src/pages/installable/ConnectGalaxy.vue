<script setup lang="ts">
/** Shows the two files through which a Galaxy gets its token for a closed shed. */
import { computed } from 'vue';
import CopyBox from '../../components/CopyBox.vue';
import { about } from '../../composables/shed';

const toolShed = computed(() => {
  const { url } = about.value;
  return `<tool_shed name="${new URL(url).host}" url="${url}/" user="galaxy" pass="TOKEN"/>`;
});
const hgrc = computed(() =>
  ['[auth]', `shed.prefix = ${about.value.url}/`, 'shed.username = galaxy', 'shed.password = TOKEN'].join('\n'),
);
</script>

<template>
  <details>
    <summary class="small">Give Galaxy a token</summary>
    <div class="stack tight">
      <p class="muted small">
        <RouterLink to="/account/tokens">Make a token</RouterLink> that can only read, and put it in place of TOKEN. Add
        this to tool_sheds_conf.xml:
      </p>
      <CopyBox :text="toolShed" label="the line for tool_sheds_conf.xml" />
      <p class="muted small">Add this to .hgrc, in the home of the user that runs Galaxy:</p>
      <CopyBox :text="hgrc" label="the lines for .hgrc" />
      <p class="muted small">
        Then restart Galaxy. Its admin page still cannot search this shed, because that page leaves the token out.
      </p>
    </div>
  </details>
</template>
