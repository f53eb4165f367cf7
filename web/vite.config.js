import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [vue({ features: { optionsAPI: false } })],
  // Relative to the page's <base>, which the server sets.
  base: './',
  build: {
    outDir: '../dist/web',
    emptyOutDir: true,
    cssCodeSplit: false,
    modulePreload: { polyfill: false },
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  server: { proxy: { '/api': process.env.SHED_URL ?? 'http://127.0.0.1:9009' } },
});
