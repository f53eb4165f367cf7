import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './paths.js';

const SHOWN = 25;
// A shed that was busy for less took no part in the row.
const LEAST_BUSY_MS = 200;

/** Does `work` while the sheds record V8 CPU profiles, then writes those and prints their top functions. */
export async function profiled(rowName, sheds, work) {
  await Promise.all(sheds.map((shed) => shed.probe('startProfile')));
  await work();
  for (const shed of sheds) {
    const profile = await shed.probe('stopProfile');
    const functions = selfTimes(profile);
    const busyMs = functions.reduce((sum, [, ms]) => sum + ms, 0);
    if (busyMs < LEAST_BUSY_MS) continue;
    const file = join(CACHE, `${rowName}.${shed.name}.cpuprofile`);
    writeFileSync(file, JSON.stringify(profile));
    console.error(`\n${file}\nOwn time, of ${Math.round(busyMs)} ms that were not idle:`);
    for (const [name, ms] of functions.slice(0, SHOWN)) {
      console.error(`${((100 * ms) / busyMs).toFixed(1).padStart(6)}%  ${name}`);
    }
  }
}

function selfTimes({ nodes, samples, timeDeltas }) {
  const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
  const times = new Map();
  samples.forEach((id, index) => {
    const { functionName, url, lineNumber } = frames.get(id);
    if (functionName === '(idle)') return;
    const place = url && `${url.replace(/.*\/node_modules\/|.*\/(?=dist\/src\/)/, '')}:${lineNumber + 1}`;
    const name = `${functionName || '(anonymous)'}  ${place}`;
    times.set(name, (times.get(name) ?? 0) + timeDeltas[index] / 1000);
  });
  return [...times].sort(([, left], [, right]) => right - left);
}
