import { readFileSync } from 'node:fs';

const SAMPLE_EVERY_MS = 20;

/** The resident memory of a process and all its descendants, in MB. This needs Linux. */
export function memoryOf(pid) {
  const [, kib = 0] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return children.reduce((sum, child) => sum + memoryUnlessEnded(child), (kib * 1024) / 1e6);
}

export async function peakMemoryDuring(pid, work) {
  let peak = memoryOf(pid);
  const timer = setInterval(() => (peak = Math.max(peak, memoryUnlessEnded(pid))), SAMPLE_EVERY_MS);
  await work().finally(() => clearInterval(timer));
  return peak;
}

function memoryUnlessEnded(pid) {
  try {
    return memoryOf(pid);
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(error.code)) return 0;
    throw error;
  }
}
