<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { api } from '../../api/client';
import type { TrustSettings } from '../../api/types';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';

const NAMES = { github: 'GitHub Actions', gitlab: 'GitLab CI' };
const EMPTY = { repository: '', workflow: '', ref: '', environment: '', installables: '', id: '', namespaceId: '' };

const props = defineProps<{ owner: string; sites: TrustSettings['sites']; reload: () => Promise<void> }>();
const site = ref(props.sites[0]?.url ?? '');
const siteNames = new Map(props.sites.map(({ provider, url }) => [url, `${NAMES[provider]} at ${new URL(url).host}`]));
const provider = computed(() => props.sites.find(({ url }) => url === site.value)?.provider ?? 'github');
const refKind = ref<'heads' | 'tags'>('heads');
const form = reactive({ ...EMPTY });

async function add(): Promise<void> {
  const given = (field: keyof typeof form): string | undefined => form[field].trim() || undefined;
  const repository = form.repository.trim();
  const installables = form.installables.split(/[\s,]+/).filter(Boolean);
  const body = {
    provider: provider.value,
    repository: repository.includes('://') ? repository : `${site.value}/${repository}`,
    workflow: given('workflow'),
    environment: given('environment'),
    ref: given('ref')?.replace(/^(?!refs\/)/, `refs/${refKind.value}/`),
    installables: installables.length > 0 ? installables : null,
    repositoryId: given('id'),
    namespaceId: given('namespaceId'),
  };
  await api.POST('/owners/{owner}/trusts', { params: { path: { owner: props.owner } }, body });
  Object.assign(form, EMPTY);
  await props.reload();
}
</script>

<template>
  <DialogButton class="primary" label="Trust a workflow" title="A trusted workflow" :action="add" done="It is trusted.">
    <SelectField v-model="site" name="provider" label="Provider" :options="siteNames" />
    <TextField
      v-model="form.repository"
      name="repository"
      label="Repository"
      hint="Such as my-lab/tools, or its URL."
      required
    />
    <TextField
      v-model="form.workflow"
      name="workflow"
      label="Workflow file"
      :hint="
        provider === 'github' ? 'In .github/workflows, such as publish.yml.' : 'Optional, if it is .gitlab-ci.yml.'
      "
      :required="provider === 'github'"
    />
    <div class="fields">
      <SelectField v-model="refKind" label="Runs on" :options="{ heads: 'A branch', tags: 'A tag' }" />
      <TextField
        v-model="form.ref"
        name="ref"
        label="Named"
        hint="Such as main or v*. If empty, any branch or tag may publish."
      />
    </div>
    <TextField
      v-model="form.environment"
      name="environment"
      label="Environment"
      hint="Optional. Only jobs in it may publish."
    />
    <TextField
      v-model="form.installables"
      name="installables"
      label="Only for"
      hint="Optional. Names of installables, which need not exist yet."
    />
    <details>
      <summary>For a private repository</summary>
      <p class="muted small">The shed cannot look up its numeric ids, so give them here.</p>
      <div class="fields">
        <TextField v-model="form.id" name="repositoryId" label="Repository's id" inputmode="numeric" />
        <TextField
          v-model="form.namespaceId"
          name="namespaceId"
          label="Namespace's id"
          hint="Its organization, group or user."
          inputmode="numeric"
        />
      </div>
    </details>
  </DialogButton>
</template>
