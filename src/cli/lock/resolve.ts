import type { Resolution, ResolvedRevision, WantedRequest } from '../../catalog/locks/locks.schemas.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import type { Finding } from '../../platform/errors/shed-error.js';
import type { Client } from '../client.js';

const WANTED_PER_REQUEST = 4000;

export interface Resolved {
  /** The shed's public URL. */
  url: string;
  found: { wish: Wanted; revision: ResolvedRevision }[];
  /** With a `revision` if there is one, but it cannot be installed. */
  missing: { wish: Wanted; problem: Finding<string>; revision: RevisionName | null }[];
  warnings: Finding<string>[];
  /** By `owner/name@version`: those that were found, and all that they need. */
  revisions: Map<string, ResolvedRevision>;
}

export async function resolve(client: Client, wanted: readonly Wanted[]): Promise<Resolved> {
  const resolved: Resolved = { url: client.url, found: [], missing: [], warnings: [], revisions: new Map() };
  const wishes = distinct(wanted);
  for (let start = 0; start < wishes.length; start += WANTED_PER_REQUEST) {
    const batch = wishes.slice(start, start + WANTED_PER_REQUEST);
    const { url, results, revisions } = await client.ask<Resolution>('/locks/resolve', {
      wanted: batch.map(requestFor),
    });
    resolved.url = url;
    for (const revision of revisions) resolved.revisions.set(formatName(revision), revision);
    for (const [index, { revision: name, problem, warnings }] of results.entries()) {
      const [wish, revision] = [batch[index] as Wanted, name && resolved.revisions.get(formatName(name))];
      if (revision && !problem) resolved.found.push({ wish, revision });
      else resolved.missing.push({ wish, problem: problem as Finding<string>, revision: name });
      resolved.warnings.push(...warnings);
    }
  }
  return { ...resolved, warnings: distinct([...otherSheds(wishes, [resolved.url, client.url]), ...resolved.warnings]) };
}

function requestFor({ owner, name, version, toolId, toolVersion }: Wanted): WantedRequest {
  return { owner, name, version, toolId, toolVersion };
}

function otherSheds(wanted: readonly Wanted[], ownUrls: readonly string[]): Finding[] {
  const others = wanted.flatMap(({ shed }) => (shed && !ownUrls.some((url) => sameShed(url, shed)) ? shed : []));
  return others.map((shed) => ({
    code: 'other-shed',
    message: `Tools of ${shed} were looked up by name in ${ownUrls[0] ?? ''}. Galaxy gives them other ids from there.`,
  }));
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
