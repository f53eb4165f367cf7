import type { LockCheck } from '../../discovery/locks/locks.schemas.js';
import type { InstallableName } from '../../formats/names.js';
import type { Client } from '../client.js';

const PINS_PER_REQUEST = 20_000;
// The server takes a request body of at most 2 MB.
const CHARACTERS_PER_REQUEST = 1_500_000;

/** Groups pins of the form `OWNER/NAME@VERSION` by installable, and drops repeats. */
export function groupPins(pins: readonly string[]): (InstallableName & { pins: string[] })[] {
  const groups = new Map<string, string[]>();
  for (const pin of new Set(pins)) {
    const name = pin.slice(0, pin.indexOf('@'));
    if (!groups.get(name)?.push(pin)) groups.set(name, [pin]);
  }
  return [...groups].map(([full, own]) => {
    const [owner = '', name = ''] = full.split('/');
    return { owner, name, pins: own };
  });
}

export async function checkPins(client: Client, pins: readonly string[]): Promise<LockCheck> {
  const checks: LockCheck[] = [];
  for (const batch of inBatches(pins)) checks.push(await client.ask<LockCheck>('/locks/check', { pins: batch }));
  return joinChecks(checks);
}

export function joinChecks(checks: readonly LockCheck[]): LockCheck {
  return {
    checked: checks.reduce((sum, { checked }) => sum + checked, 0),
    items: checks.flatMap(({ items }) => items),
  };
}

/** Keeps an installable's pins in one batch, because it is outdated only if none of them is the latest. */
function* inBatches(all: readonly string[]): Generator<string[]> {
  let [batch, characters] = [[] as string[], 0];
  for (const { pins } of groupPins(all)) {
    const size = pins.join().length;
    if (batch.length + pins.length > PINS_PER_REQUEST || characters + size > CHARACTERS_PER_REQUEST) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    batch.push(...pins);
    characters += size;
  }
  if (batch.length > 0) yield batch;
}
