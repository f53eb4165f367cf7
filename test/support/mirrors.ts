import type { Client } from './client.js';
import { eventually } from './host.js';
import type { useRelay } from './imports.js';
import { dependencies, tool } from './packages.js';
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

export function offersOf(author: () => Client) {
  return {
    /** Publishes the versions at the upstream, and returns the changeset of the last. */
    async offer(label: string, ...versions: string[]): Promise<string> {
      const [path, name] = [`/installables/${label}`, label.split('/')[1]!];
      if ((await author().get(path)).status === 404) await author().create(label);
      let changeset = '';
      for (const version of versions) ({ changeset } = await author().publish(path, tool(name, version)));
      return changeset;
    },
    async offerSuite(label: string, ...members: string[]) {
      return author().publish(await author().create(label), dependencies(...members));
    },
  };
}

/** Holds back the upstream's replies to those URLs until the function that it returns is called. */
export function holdBackAt(relay: ReturnType<typeof useRelay>, pattern: RegExp) {
  let open!: () => void;
  const opened = new Promise<undefined>((resolve) => (open = () => resolve(undefined)));
  relay.meddle = (url) => (pattern.test(url) ? opened : undefined);
  return open;
}
