import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from './client.js';

type Shed = { admin: Client };

/** The sum of a metric over its labels. */
export async function metric({ admin }: Shed, name: string) {
  const { text } = await admin.request('get', '/metrics').expect(200);
  return [...text.matchAll(new RegExp(`^${name}(?:{.*})? (.+)$`, 'gm'))].reduce(
    (sum, [, value]) => sum + Number(value),
    0,
  );
}

export const cacheHits = (shed: Shed) => metric(shed, 'shed_cache_hits_total');

/** Asks until the answer comes from the cache, and returns that answer. */
export async function warm<Reply>(shed: Shed, ask: () => PromiseLike<Reply>) {
  for (let attempt = 0; attempt < 200; attempt++) {
    const before = await cacheHits(shed);
    const reply = await ask();
    if ((await cacheHits(shed)) > before) return reply;
    // The cache may be waiting to hear from the database.
    if (attempt > 2) await sleep(100);
  }
  throw new Error('The reply was never served from the cache.');
}
