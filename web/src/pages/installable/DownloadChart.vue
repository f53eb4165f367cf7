<script setup lang="ts">
import { api, bodyOf } from '../../api/client';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { counted } from '../../format';
import { useInstallable } from './context';

const DAYS = 90;
const DAY_MS = 86_400_000;
const HEIGHT = 64;

const { installable } = useInstallable();
const chart = useLoadOnce(async () => {
  const params = { path: installable.value, query: { days: DAYS } };
  const { total, days, citations, environments } = await bodyOf(
    api.GET('/installables/{owner}/{name}/downloads', { params }),
  );
  const peak = Math.max(0, ...days.map(({ count }) => count));
  const bars = days.map(({ day, count }) => ({
    label: `${day}: ${counted(count, 'download')}`,
    x: DAYS - 1 - Math.floor((Date.now() - Date.parse(day)) / DAY_MS),
    height: Math.max(1, (HEIGHT * count) / peak),
  }));
  return { total, citations, environments, peak, bars, recent: days.reduce((sum, { count }) => sum + count, 0) };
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
      <template v-if="data.recent">
        <svg
          :viewBox="`0 0 ${DAYS} ${HEIGHT}`"
          :height="HEIGHT"
          preserveAspectRatio="none"
          role="img"
          :aria-label="`Downloads by day, at most ${data.peak}`"
        >
          <rect v-for="{ label, x, height } in data.bars" :key="x" :x :y="HEIGHT - height" width="0.8" :height>
            <title>{{ label }}</title>
          </rect>
        </svg>
        <p class="row spread muted small">
          <span>{{ DAYS }} days ago</span><span>Peak {{ data.peak.toLocaleString('en') }} a day</span><span>Today</span>
        </p>
      </template>
      <p v-if="data.citations + data.environments" class="muted small">
        Also asked for: {{ counted(data.citations, 'citation') }}, {{ counted(data.environments, 'environment') }}
      </p>
    </WhenLoaded>
  </section>
</template>

<style scoped>
svg {
  width: 100%;
  border-bottom: 1px solid var(--edge);
  fill: var(--accent);
}
</style>
