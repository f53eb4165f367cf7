import { eventually } from './host.js';
import type { TestShed } from './shed.js';

/** Waits until the mirror has nothing left to do, and returns its state. */
export async function atRest(shed: TestShed) {
  const isIdle = "SELECT FROM jobs WHERE kind = 'mirror' AND starts = 0 AND due_at > now() + interval '5 s'";
  await eventually(async () => (await shed.sql(isIdle)).length > 0);
  return (await shed.admin.read('/mirror')).mirror;
}

/** Has the mirror's job look at its rows, as it does every minute, and waits for all that follows from them. */
export async function nextRound(shed: TestShed, sql = '') {
  await shed.sql(`${sql}; UPDATE jobs SET due_at = now(), ticket = ticket + 1 WHERE kind = 'mirror'; NOTIFY shed_jobs`);
  return atRest(shed);
}

export async function entryOf({ admin }: TestShed, label: string) {
  const { items } = await admin.read(`/mirror/repositories?q=${label}`);
  return items.find(({ owner, name }) => `${owner}/${name}` === label);
}
