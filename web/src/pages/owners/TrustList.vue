<script setup lang="ts">
/** The CI workflows that may publish for a user or a group. */
import { api, bodyOf } from '../../api/client';
import type { Trust } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DataTable from '../../components/DataTable.vue';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import ExternalLink from '../../components/ExternalLink.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import PagedList from '../../components/PagedList.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { usePaging } from '../../composables/paging';
import NewTrust from './NewTrust.vue';

const props = defineProps<{ owner: string; editable: boolean }>();
const path = { owner: props.owner };
const settings = useLoadOnce(() => bodyOf(api.GET('/owners/{owner}/trust-settings', { params: { path } })));
const trusts = usePaging(
  () => ({}),
  (query) => api.GET('/owners/{owner}/trusts', { params: { path, query } }),
);

async function remove(id: number): Promise<void> {
  await api.DELETE('/owners/{owner}/trusts/{trust}', { params: { path: { ...path, trust: String(id) } } });
  await trusts.list.reload();
}

async function takeOver(trust: Trust): Promise<void> {
  const { provider, workflow, environment, ref, installables, repositoryId, namespaceId } = trust;
  const repository = `${trust.site}/${trust.repository}`;
  const body = { provider, repository, workflow, environment, ref, installables, repositoryId, namespaceId };
  await api.POST('/owners/{owner}/trusts', { params: { path }, body });
  await trusts.list.reload();
}

async function setTrustedOnly(trustedOnly: boolean): Promise<void> {
  await api.PATCH('/owners/{owner}/trust-settings', { params: { path }, body: { trustedOnly } });
  await settings.reload();
}
</script>

<template>
  <WhenLoaded v-slot="{ data: { sites, trustedOnly } }" :of="settings">
    <div class="row spread">
      <p class="muted">
        A trusted workflow runs <code>shed publish</code> with no secret, and each revision records its run.
      </p>
      <NewTrust v-if="editable && sites.length" :owner :sites :reload="trusts.list.reload" />
    </div>
    <p v-if="!sites.length" class="notice tone-warn">The operator of this shed has turned trusted publishing off.</p>
    <PagedList v-slot="{ items }" :of="trusts" :empty="`${owner} trusts no workflow.`">
      <DataTable label="Trusted workflows" :columns="['Workflow', 'Only on', 'Publishes', 'Added by', 'Last used', '']">
        <tr v-for="trust in items" :key="trust.id">
          <td class="wraps">
            <ExternalLink :url="`${trust.site}/${trust.repository}`" />
            <span class="muted small"> (id&nbsp;{{ trust.repositoryId }})</span><br />
            {{ trust.workflow }}
          </td>
          <td class="wraps">
            {{ trust.ref ?? 'Any branch or tag' }}
            <template v-if="trust.environment"><br />in the environment {{ trust.environment }}</template>
          </td>
          <td class="wraps">{{ trust.installables?.join(', ') ?? 'Any installable' }}</td>
          <td>
            <OwnerLink :name="trust.addedBy" />
            <template v-if="trust.suspended"><br /><span class="badge tone-warn">Suspended</span></template>
          </td>
          <td><DateText v-if="trust.lastUsedAt" :value="trust.lastUsedAt" /><template v-else>Never</template></td>
          <td class="end">
            <DialogButton
              v-if="editable && trust.suspended"
              class="small"
              label="Take over"
              :title="`Trust ${trust.repository} again?`"
              :action="() => takeOver(trust)"
              done="It is trusted again."
            >
              <p>{{ trust.addedBy }} is disabled or no longer an admin. Check who can push to the repository now.</p>
            </DialogButton>
            {{ ' ' }}
            <DialogButton
              v-if="editable"
              class="small danger"
              label="Remove"
              :title="`Stop trusting ${trust.repository}?`"
              :action="() => remove(trust.id)"
              done="Removed."
            >
              <p>Its tokens end at once. What it has published stays.</p>
            </DialogButton>
          </td>
        </tr>
      </DataTable>
    </PagedList>
    <section class="card stack tight">
      <h2>Other ways in</h2>
      <p v-if="trustedOnly">
        Only trusted workflows may publish what {{ owner }} controls. Maintainers can still yank.
      </p>
      <p v-else>Maintainers may also publish with a sign-in, an API token or a source.</p>
      <p v-if="editable">
        <ActionButton v-if="trustedOnly" :action="() => setTrustedOnly(false)" done="Saved."
          >Allow other ways</ActionButton
        >
        <DialogButton
          v-else
          label="Allow only trusted workflows"
          title="Allow no other way in?"
          :action="() => setTrustedOnly(true)"
          done="Saved."
        >
          <p>Uploads with a sign-in or an API token are then refused, and so are sources and the suite builder.</p>
        </DialogButton>
      </p>
    </section>
  </WhenLoaded>
</template>
