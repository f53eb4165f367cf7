import type { FoundEntries } from '../../feeds/log/log.schemas.js';
import { labelOfClaim, type LogRemote, Numbered } from '../../formats/tlog/checked-log.js';
import type { Client } from '../client.js';
import { unless } from '../failures.js';

const PINS_PER_REQUEST = 4000;

export function logRemoteOf(client: Client): LogRemote {
  return {
    url: client.url,
    read: (path, query) => client.bytesAt(path, query),
    async find(claims) {
      const found: (Numbered | null)[] = [];
      for (let start = 0; start < claims.length; start += PINS_PER_REQUEST) {
        const pins = claims.slice(start, start + PINS_PER_REQUEST).map(labelOfClaim);
        const reply = await unless('not-found', client.ask<Partial<FoundEntries> | null>('/log/find', { pins }));
        found.push(...pins.map((_, place) => Numbered.safeParse(reply?.items?.[place]).data ?? null));
      }
      return found;
    },
  };
}

/** A Tool Shed has no log, and is not asked for one, because it must never see a credential. */
export function noLogAt(url: string): LogRemote {
  return { url, read: () => Promise.resolve(undefined), find: () => Promise.resolve([]) };
}
