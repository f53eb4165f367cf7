<script setup lang="ts">
import { api, bodyOf } from '../../api/client';
import DownloadBars from '../../components/DownloadBars.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { counted } from '../../format';
import { useInstallable } from './context';

const DAYS = 90;
const DAY_MS = 86_400_000;

const { installable } = useInstallable();
const chart = useLoadOnce(async () => {
  const params = { path: installable.value, query: { days: DAYS } };
  const { total, days, citations, environments } = await bodyOf(
    api.GET('/installables/{owner}/{name}/downloads', { params }),
  );
  const bars = days.map(({ day, count }) => ({
    label: day,
    place: DAYS - 1 - Math.floor((Date.now() - Date.parse(day)) / DAY_MS),
    count,
  }));
  return { total, citations, environments, bars, recent: days.reduce((sum, { count }) => sum + count, 0) };
});
</script>

<template>
  <section class="stack tight">
    <h2>Downloads</h2>
    <WhenLoaded v-slot="{ data }" :of="chart">
      <p v-if="data.total === 0" class="muted">None yet.</p>
      <p v-else>
        {{ data.total.toLocaleString('en') }} in all, {{ data.recent.toLocaleString('en') }} in the last {{ DAYS }} days
      </p>
      <DownloadBars
        v-if="data.recent"
        :bars="data.bars"
        :places="DAYS"
        by="day"
        :from="`${DAYS} days ago`"
        to="Today"
      />
      <p v-if="data.citations + data.environments" class="muted small">
        Also asked for: {{ counted(data.citations, 'citation') }}, {{ counted(data.environments, 'environment') }}
      </p>
    </WhenLoaded>
  </section>
</template>
