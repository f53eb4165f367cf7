<script setup lang="ts">
import { computed } from 'vue';
import CopyBox from '../../components/CopyBox.vue';
import { about } from '../../composables/shed';
import { shellWord } from '../../format';

const commands = computed(() => {
  const file = `${about.value.url}/cli/shed`;
  return [
    `curl -fsSO ${shellWord(file)}`,
    `curl -fsS ${shellWord(`${file}.sha256`)} |\n  sha256sum -c -`,
    'chmod +x shed',
    'mkdir -p ~/.local/bin',
    'mv shed ~/.local/bin/',
    'export PATH="$HOME/.local/bin:$PATH"',
  ].join(' &&\n');
});
</script>

<template>
  <details>
    <summary class="small">Get the shed command</summary>
    <div class="stack tight">
      <p class="muted small">It is one file, and needs only Node.js 20.19 or later.</p>
      <CopyBox :text="commands" label="the commands that get shed" />
      <p v-if="about.requireLogin" class="muted small">
        Then sign in with <code>shed login --url {{ shellWord(about.url) }}</code>
      </p>
    </div>
  </details>
</template>
