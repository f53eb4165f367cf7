/** Loaded into the `shed` command. As that ends, it writes its peak memory and its number of requests to PROBE_FILE. */
import { subscribe } from 'node:diagnostics_channel';
import { writeFileSync } from 'node:fs';

let requests = 0;
subscribe('undici:request:create', () => requests++);
process.on('exit', () => {
  const memory = (process.resourceUsage().maxRSS * 1024) / 1e6;
  writeFileSync(process.env.PROBE_FILE, JSON.stringify({ memory, requests }));
});
