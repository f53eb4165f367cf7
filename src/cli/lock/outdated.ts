import type { LockCheck } from '../../catalog/locks/locks.schemas.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { formatName, LATEST } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import type { Client } from '../client.js';
import { readSource } from './lock.js';
import { resolve } from './resolve.js';

const PINS_PER_REQUEST = 20_000;
// The server takes 2 MB.
const CHARACTERS_PER_REQUEST = 1_500_000;

export async function checkSources(client: Client, sources: readonly string[]): Promise<LockCheck> {
  const wanted = sources.map(readSource).flatMap(({ lock, wanted }): Wanted[] => lock?.revisions ?? wanted);
  // A workflow's step may name a tool version and no revision.
  const isLoose = ({ toolId, version }: Wanted): boolean => toolId !== undefined && version === undefined;
  const { found, missing } = await resolve(client, wanted.filter(isLoose));
  const exact = [
    ...wanted.filter((wish) => !isLoose(wish)),
    ...found.map(({ revision }) => revision),
    ...missing.map(
      ({ wish, revision }) => revision ?? { ...wish, version: [wish.toolId, wish.toolVersion ?? []].flat().join('/') },
    ),
  ];

  const pinsByName = new Map<string, Set<string>>();
  for (const { owner = '', name = '', version = LATEST } of exact) {
    const key = formatName({ owner, name });
    if (!/^[^/@]+\/[^/@]+$/.test(key)) throw new ShedError('invalid-tool-list', `"${key}" is not an OWNER/NAME.`);
    pinsByName.set(key, (pinsByName.get(key) ?? new Set<string>()).add(`${key}@${version}`));
  }
  const all: LockCheck = { checked: 0, items: [] };
  for (const pins of inBatches(pinsByName.values())) {
    const { checked, items } = await client.ask<LockCheck>('/locks/check', { pins });
    all.checked += checked;
    all.items = all.items.concat(items);
  }
  return all;
}

/** An installable is outdated only if none of its pins is the latest, so its pins stay together. */
function* inBatches(groups: Iterable<Set<string>>): Generator<string[]> {
  let [batch, characters] = [[] as string[], 0];
  for (const group of groups) {
    const size = [...group].join().length;
    if (batch.length + group.size > PINS_PER_REQUEST || characters + size > CHARACTERS_PER_REQUEST) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    batch.push(...group);
    characters += size;
  }
  yield batch;
}
