<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Revision } from '../../api/types';
import CopyBox from '../../components/CopyBox.vue';
import { about } from '../../composables/shed';
import { fullName, isForGalaxy, shellWord } from '../../format';
import GetCommand from './GetCommand.vue';
import WorkflowImports from './WorkflowImports.vue';

const props = defineProps<{ revision: Revision }>();
const chosen = ref('');

const snippets = computed(() => {
  const { owner, name, version, changeset } = props.revision;
  const { url, requireLogin } = about.value;
  const pin = shellWord(`${fullName(props.revision)}@${version}`);
  // A name that starts with a hyphen would be taken for an option.
  const command = (start: string, options: string): string =>
    owner.startsWith('-')
      ? `${start} ${options} \\\n  --url ${shellWord(url)} \\\n  -- ${pin}`
      : `${start} ${pin} \\\n  ${options} \\\n  --url ${shellWord(url)}`;
  const sync = {
    client: 'shed sync',
    text: command('shed sync', '--dest tools --keep'),
    note:
      props.revision.type === 'workflow'
        ? 'Adds it and the tools that it uses to a toolbox for Galaxy. It stops at a tool that is missing or quarantined, unless you add --allow-missing.'
        : 'Adds it to a toolbox for Galaxy, under the full tool ids that workflows name.',
  };
  const install = {
    client: 'shed install',
    text: command('shed install', '--dest tools'),
    note: 'Writes the files, a tool_conf.xml for Galaxy, and a lock file.',
  };
  if (props.revision.type === 'app' && changeset && !requireLogin) {
    const text = `export AIIDALAB_REGISTRY=${shellWord(`${url}/aiidalab/api/v1`)}\naiidalab install ${shellWord(`${owner}.${name}==${version}`)}`;
    return [{ client: 'AiiDAlab', text, note: 'Installs the app and its Python requirements.' }, install];
  }
  if (!changeset || !isForGalaxy(props.revision.type)) return [install];
  // Galaxy sends no credential.
  if (requireLogin) return [sync, install];
  // Quoted, or YAML would read a name or changeset made of digits as a number.
  const toolList = [
    'tools:',
    `  - name: "${name}"`,
    `    owner: "${owner}"`,
    `    tool_shed_url: "${url}"`,
    `    revisions: ["${changeset}"]`,
    // Without this, Ephemeris installs a suite and none of its members.
    '    install_repository_dependencies: true',
  ];
  return [
    sync,
    install,
    {
      client: 'Ephemeris',
      text: toolList.join('\n'),
      note: 'Save it as tools.yml, and run shed-tools install -t tools.yml.',
    },
    {
      client: 'Galaxy',
      text: `<tool_shed name="${new URL(url).host}" url="${url}/"/>`,
      note: `Add this to tool_sheds_conf.xml. Then, under Admin, Install and Uninstall, find ${name} by ${owner} and install revision ${changeset}.`,
    },
  ];
});
const snippet = computed(() => snippets.value.find(({ client }) => client === chosen.value) ?? snippets.value[0]);
</script>

<template>
  <!-- Galaxy sends no credential. -->
  <WorkflowImports v-if="revision.public && revision.workflows.length > 0 && !about.requireLogin" :revision />
  <section v-if="!revision.standing.installs" class="install stack tight">
    <h2>Install</h2>
    <p class="muted">It cannot be installed while something that it needs is quarantined.</p>
  </section>
  <section v-else-if="snippet" class="install stack tight">
    <div class="row spread">
      <h2>Install</h2>
      <div class="clients" role="group" aria-label="Install with">
        <button
          v-for="{ client } in snippets"
          :key="client"
          class="small"
          :aria-pressed="client === snippet.client"
          @click="chosen = client"
        >
          {{ client }}
        </button>
      </div>
    </div>
    <CopyBox :text="snippet.text" :label="`the snippet for ${snippet.client}`" />
    <p class="muted small">{{ snippet.note }}</p>
    <GetCommand v-if="snippet.client.startsWith('shed ')" />
  </section>
</template>

<style scoped>
.clients button {
  padding-inline: 0.35rem;
  border-color: transparent;
  background: none;
  color: var(--muted);
}
.clients button[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-wash);
  color: var(--accent);
}
</style>
