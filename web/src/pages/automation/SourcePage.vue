<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import { asApiError } from '../../api/problems';
import ActionButton from '../../components/ActionButton.vue';
import CopyBox from '../../components/CopyBox.vue';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useOnward } from '../../composables/onward';
import { useQuery } from '../../composables/query';
import { refreshWhile } from '../../composables/refresh';
import { useTitle } from '../../composables/title';
import { announce } from '../../composables/toast';
import DryRunNotice from './DryRunNotice.vue';
import RunBadge from './RunBadge.vue';
import RunLog from './RunLog.vue';
import SecretNotice from './SecretNotice.vue';
import { bodyOfDraft, draftOf, KIND_NAMES } from './source-draft';
import SourceFields from './SourceFields.vue';

const props = defineProps<{ id: string }>();
const onward = useOnward();
const chosen = useQuery('run');
const params = computed(() => ({ path: { source: props.id } }));
const [draft, secret] = [ref(draftOf()), ref('')];
const page = useLoad(
  () => ({ source: props.id, visit: chosen.value }),
  async (path) => {
    const source = await bodyOf(api.GET('/sources/{source}', { params: { path } }));
    const { items: runs } = await bodyOf(api.GET('/sources/{source}/visits', { params: { path } }));
    const shown = { ...path, visit: path.visit || String(runs[0]?.id) };
    return {
      source,
      runs,
      run: await bodyOf(api.GET('/sources/{source}/visits/{visit}', { params: { path: shown } })),
    };
  },
  { keep: true },
);
refreshWhile(page, ({ runs, run }) => [run, ...runs].some(({ finishedAt }) => !finishedAt));

async function visitAfter(request: Promise<unknown>): Promise<void> {
  await request;
  chosen.value = '';
  await page.reload();
}

function visit(body: { dryRun?: boolean; preview?: string }): Promise<void> {
  const request = api.POST('/sources/{source}/visits', { params: params.value, body });
  return visitAfter(
    request.catch((error: unknown) => {
      if (asApiError(error).code !== 'preview-changed') throw error;
      announce('Nothing was started, because there is a newer dry run. This is it.');
    }),
  );
}

async function change(): Promise<void> {
  await visitAfter(api.PATCH('/sources/{source}', { params: params.value, body: await bodyOfDraft(draft.value) }));
}

async function renewSecret(): Promise<void> {
  secret.value = (await bodyOf(api.POST('/sources/{source}/secret', { params: params.value }))).secret;
}

async function remove(): Promise<void> {
  await api.DELETE('/sources/{source}', { params: params.value });
  await onward.push('/account/sources');
}
useTitle(() => `Source ${props.id}`);
</script>

<template>
  <WhenLoaded v-slot="{ data: { source, runs, run } }" :of="page">
    <div class="stack tight">
      <h1>Source {{ source.id }}</h1>
      <p>
        {{ KIND_NAMES[source.kind] }}: <code>{{ source.url }}</code>
        <template v-if="source.subdirectory"
          >{{ ' ' }}in <code>{{ source.subdirectory }}</code></template
        >
      </p>
      <p class="muted">
        It publishes for <OwnerLink :name="source.owner" />, as <OwnerLink :name="source.user" />.
        <strong v-if="source.paused">It is paused, and publishes nothing until you start it.</strong>
        <template v-else-if="source.nextVisitAt && source.lastVisit?.finishedAt"
          >The next visit is at <DateText :value="source.nextVisitAt" with-time />.</template
        >
      </p>
    </div>
    <div class="row">
      <ActionButton :action="() => visit({ dryRun: true })">Visit now</ActionButton>
      <DialogButton label="Change" title="Change the source" :action="change" @click="draft = draftOf(source)">
        <p>
          It is then paused, and shows what it would publish until you start it again. It publishes as you from now on.
        </p>
        <p v-if="source.kind === 'toolinfo'">Changing its kind deprecates its entries.</p>
        <SourceFields v-model="draft" />
      </DialogButton>
      <DialogButton class="danger" label="Remove" title="Remove this source?" :action="remove" done="Removed.">
        <p>
          What it has published stays.<template v-if="source.kind === 'toolinfo'">
            Its entries are deprecated.</template
          >
        </p>
      </DialogButton>
    </div>
    <div class="with-aside">
      <RunLog :run>
        <DryRunNotice
          v-if="run.preview && run.id === runs[0]?.id"
          :key="run.preview"
          :source
          :run
          :confirm="() => visit({ preview: run.preview ?? '' })"
        />
      </RunLog>
      <aside class="stack" aria-label="Pushes and visits">
        <section class="stack tight">
          <h2>Visit on a push</h2>
          <p class="muted small">Give your git host a webhook with this URL and a secret.</p>
          <CopyBox :text="source.pushUrl" label="the push URL" />
          <SecretNotice v-if="secret" :secret />
          <p v-else>
            <DialogButton class="small" label="New secret" title="Make a new secret?" :action="renewSecret">
              <p>An earlier one stops working.</p>
            </DialogButton>
          </p>
        </section>
        <section class="stack tight">
          <h2>Visits</h2>
          <p v-for="each in runs" :key="each.id">
            <RouterLink :to="{ query: { run: each.id } }"><DateText :value="each.createdAt" with-time /></RouterLink
            >{{ ' ' }}
            <RunBadge :run="each" />
          </p>
        </section>
      </aside>
    </div>
  </WhenLoaded>
</template>
