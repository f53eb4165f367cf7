import type { LockCheck } from '../../discovery/locks/locks.schemas.js';
import type { InstallableName } from '../../formats/names.js';
import type { Client } from '../client.js';

const PINS_PER_REQUEST = 20_000;
// The server takes 2 MB.
const CHARACTERS_PER_REQUEST = 1_500_000;

/** Takes pins as `OWNER/NAME@VERSION`, and drops repeats. */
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

/** An installable is outdated only if none of its pins is the latest, so its pins stay together. */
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
