<script setup lang="ts">
/** An owner's downloads between two dates, which are in the URL so that a report can link to them. */
import { computed } from 'vue';
import { api, API_URL, bodyOf } from '../../api/client';
import { saveAs } from '../../api/transfers';
import type { DownloadsQuery, DownloadsReport } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DataTable from '../../components/DataTable.vue';
import DownloadBars from '../../components/DownloadBars.vue';
import PagedList from '../../components/PagedList.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { counted } from '../../format';
import RevisionLink from '../installable/RevisionLink.vue';
import SpanForm from './SpanForm.vue';

const props = defineProps<{ owner: string }>();
const [from, to, by] = [useQuery('from'), useQuery('to'), useQuery('by')];
const dates = computed(() => ({ from: from.value || undefined, to: to.value || undefined }));
const asked = computed(() => ({ ...dates.value, by: (by.value || undefined) as DownloadsQuery['by'] }));

function load(query: DownloadsQuery): Promise<DownloadsReport> {
  return bodyOf(api.GET('/owners/{owner}/downloads', { params: { path: { owner: props.owner }, query } }));
}

const report = useLoad(() => asked.value, load);
const installables = usePaging(
  () => dates.value,
  (query) => api.GET('/owners/{owner}/downloads/installables', { params: { path: { owner: props.owner }, query } }),
);
const bars = computed(() =>
  (report.data?.periods ?? [])
    .map((period, place) => ({ ...period, place, label: [...new Set([period.from, period.to])].join(' to ') }))
    .filter(({ count }) => count > 0),
);

function save(span: Required<DownloadsQuery>, rows: string): Promise<void> {
  const query = new URLSearchParams({ from: span.from, to: span.to, by: span.by, rows });
  return saveAs(`${API_URL}/owners/${props.owner}/downloads.csv?${query.toString()}`, 'downloads.csv');
}
</script>

<template>
  <SpanForm
    :shown="{ ...asked, from: asked.from ?? report.data?.from, to: asked.to ?? report.data?.to }"
    :check="load"
  />
  <WhenLoaded v-slot="{ data }" :of="report">
    <section class="stack tight">
      <h2>
        {{ counted(data.total, 'download') }} from <time>{{ data.from }}</time> to <time>{{ data.to }}</time>
      </h2>
      <template v-if="data.total">
        <DownloadBars :bars :places="data.periods.length" :by="data.by" :from="data.from" :to="data.to" :height="160" />
        <details>
          <summary>The count for each {{ data.by }} that had any</summary>
          <DataTable label="Downloads over time" :columns="['Dates', 'Downloads']">
            <tr v-for="{ label, count } in bars" :key="label">
              <td>{{ label }}</td>
              <td>{{ count.toLocaleString('en') }}</td>
            </tr>
          </DataTable>
        </details>
      </template>
      <p class="muted small readable">
        A download is one fetch of a public revision: an install or update by Galaxy, an install by the shed's command,
        or an archive. Installing a suite counts each member too. Repeats and robots count, and copies from a cache or a
        mirror do not. Days are in UTC. Counts that came with an import have no dates, and are left out.
      </p>
    </section>
    <div class="row" role="group" aria-label="Save as CSV">
      <span class="muted">Save as CSV</span>
      <ActionButton class="small" :action="() => save(data, 'installables')">By installable</ActionButton>
      <ActionButton class="small" :action="() => save(data, 'periods')">By {{ data.by }}</ActionButton>
      <ActionButton class="small" :action="() => save(data, 'both')">By installable and {{ data.by }}</ActionButton>
    </div>
    <PagedList v-slot="{ items }" :of="installables" :empty="`${owner} has published nothing yet.`">
      <DataTable label="Downloads by installable" :columns="['Installable', 'Downloads']">
        <tr v-for="each in items" :key="each.name">
          <td class="wraps"><RevisionLink :to="each" /></td>
          <td>{{ each.count.toLocaleString('en') }}</td>
        </tr>
      </DataTable>
    </PagedList>
  </WhenLoaded>
</template>
