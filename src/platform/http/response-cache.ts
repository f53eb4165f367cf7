/**
 * The cache keeps whole replies to anonymous reads, and serves them again without Express, Nest or the database.
 *
 * It knows nothing of what it holds. A reply is kept only if the guard called `markShareable`. One that has a key lasts
 * until a write touches that key. Any other is dropped by every write, so no route can forget to invalidate.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';

const MAX_REPLY_BYTES = 4 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = { url: 256, reply: 2048 };
// Replies expire, because some things change without an event: download counts, and keys that expire.
const LIFE_MS = 10_000;
// A URL is remembered for longer than its reply, so that one request renews a popular reply.
const URL_LIFE = { ttl: 2 * LIFE_MS };
// The cache starts afresh when writes have touched this many keys, which bounds its memory of them.
const MAX_TOUCHED_KEYS = 10_000;

export interface ReplyKeys {
  /** Returns the key of all that the reply to a routed request depends on, if one key covers it. */
  keyOfReply(request: IncomingMessage): string | undefined;
}

/** Something is current until a write touches its key, or until any write if it has no key. */
interface Dated {
  key: string | undefined;
  /** This many drops had happened before it was read. */
  readAt: number;
}

export interface CachedReply extends Dated {
  /** The headers are one flat list, with names and values in turn. */
  headers: string[];
  body: Buffer;
  etag: string | undefined;
  route: string;
  effects: (() => void)[];
}

/** A URL's entry names the headers that its replies vary by. A reply is kept under the URL and their values. */
interface UrlEntry {
  varying: string[];
  /** This many drops had happened before the last request that the cache did not answer. */
  missedAt: number;
}

interface Recording {
  route?: string;
  effects: (() => void)[];
}

const recordings = new WeakMap<ServerResponse, Recording>();

/** Says that every anonymous client may get this same reply. A route opts out with `Cache-Control: no-store`. */
export function markShareable(response: ServerResponse, route: string): void {
  const recording = recordings.get(response);
  if (recording) recording.route = route;
}

/** Keeps a reply out of the cache, whatever headers its route sets. */
export function keepFromCache(response: ServerResponse): void {
  recordings.delete(response);
}

/** Runs `effect` now, and again each time that this reply is served from the cache. */
export function onEachReply(response: ServerResponse, effect: () => void): void {
  effect();
  recordings.get(response)?.effects.push(effect);
}

export class ResponseCache {
  private readonly entries: LRUCache<string, CachedReply | UrlEntry>;
  /** Drops are numbered, and each key has the number of its last. A reply is judged by them when it is asked for. */
  private readonly touchedAt = new Map<string, number>();
  private drops = 0;
  private clearedAt = 0;

  constructor(
    maxBytes: number,
    private readonly keys?: ReplyKeys,
  ) {
    this.entries = new LRUCache({
      maxSize: maxBytes,
      ttl: LIFE_MS,
      ttlResolution: 100,
      sizeCalculation: (entry, place) =>
        'body' in entry
          ? place.length + (entry.key?.length ?? 0) + entry.body.length + ENTRY_OVERHEAD_BYTES.reply
          : place.length + ENTRY_OVERHEAD_BYTES.url,
    });
  }

  get bytes(): number {
    return this.entries.calculatedSize;
  }

  /** Drops the replies with these keys, and all that have none. */
  drop(keys: readonly string[]): void {
    this.drops++;
    for (const key of keys) this.touchedAt.set(key, this.drops);
    if (this.touchedAt.size > MAX_TOUCHED_KEYS) this.clear();
  }

  clear(): void {
    this.clearedAt = ++this.drops;
    this.touchedAt.clear();
    this.entries.clear();
  }

  find(request: IncomingMessage): CachedReply | undefined {
    if (!isAnonymousRead(request) || request.headers['cache-control'] === 'no-cache') return undefined;
    const known = this.entries.get(request.url ?? '') as UrlEntry | undefined;
    const reply = known && (this.entries.get(placeOf(request.url ?? '', request, known)) as CachedReply | undefined);
    return reply && this.isCurrent(reply) ? reply : undefined;
  }

  /** Watches the reply that the application writes, and keeps it if it may. */
  record(request: IncomingMessage, response: ServerResponse): void {
    if (!isAnonymousRead(request)) return;
    const url = request.url ?? '';
    const known = this.entries.get(url) as UrlEntry | undefined;
    const entry = { varying: known?.varying ?? [], missedAt: this.drops };
    this.entries.set(url, entry, URL_LIFE);
    // A URL is cached from its second request on, so that one client's sweep does not push out what is popular.
    if (!known) return;
    const recording: Recording = { effects: [] };
    recordings.set(response, recording);
    captureBody(response, (body) => {
      const { route, effects } = recording;
      const refused = response.statusCode !== 200 || String(response.getHeader('cache-control')).includes('no-store');
      if (route === undefined || refused) return;
      // No write may have touched it since the request before this one, and so none while it was being read.
      const dated = { key: this.keys?.keyOfReply(request), readAt: known.missedAt };
      if (!this.isCurrent(dated)) return;
      const renewed = { varying: varyingOf(response), missedAt: this.drops };
      const etag = response.getHeader('etag') as string | undefined;
      const reply = { ...dated, headers: headersOf(response, body), body, etag, route, effects };
      this.entries.set(url, renewed, URL_LIFE).set(placeOf(url, request, renewed), reply);
    });
  }

  private isCurrent({ key, readAt }: Dated): boolean {
    return readAt >= (key === undefined ? this.drops : (this.touchedAt.get(key) ?? this.clearedAt));
  }
}

export function sendCached(request: IncomingMessage, response: ServerResponse, reply: CachedReply, id: string): void {
  const headers = reply.headers.concat('X-Request-Id', id);
  if (reply.etag !== undefined && request.headers['if-none-match'] === reply.etag) {
    response.writeHead(304, headers).end();
    return;
  }
  for (const effect of reply.effects) effect();
  response.writeHead(200, headers).end(reply.body);
}

/** With a credential or a range, the reply may not be the one that everybody gets. */
function isAnonymousRead({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && (headers.authorization ?? headers['x-api-key'] ?? headers.range) === undefined;
}

/** No URL or header can hold a line break, so no two requests share a place by accident. */
function placeOf(url: string, { headers }: IncomingMessage, { varying }: UrlEntry): string {
  return varying.reduce((place, name) => `${place}${name}:${String(headers[name] ?? '')}\n`, `${url}\n`);
}

function varyingOf(response: ServerResponse): string[] {
  const names = String(response.getHeader('vary') ?? '').toLowerCase();
  return names.match(/[^\s,]+/g) ?? [];
}

function headersOf(response: ServerResponse, body: Buffer): string[] {
  const headers = { ...response.getHeaders(), 'content-length': body.length, 'x-request-id': undefined };
  return Object.entries(headers).flatMap(([name, value]) => (value === undefined ? [] : [name, String(value)]));
}

/** Calls back with all that was written, unless it was too much or the reply broke off. */
function captureBody(response: ServerResponse, whenComplete: (body: Buffer) => void): void {
  let chunks: Buffer[] | undefined = [];
  let size = 0;
  for (const method of ['write', 'end'] as const) {
    const original = response[method].bind(response) as (...args: unknown[]) => never;
    response[method] = (chunk?: unknown, ...rest: unknown[]): never => {
      if (chunks && (typeof chunk === 'string' || chunk instanceof Uint8Array)) {
        const encoding = typeof rest[0] === 'string' ? (rest[0] as BufferEncoding) : undefined;
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk, encoding) : Buffer.from(chunk);
        size += bytes.length;
        chunks.push(bytes);
        if (Math.max(size, Number(response.getHeader('content-length') ?? 0)) > MAX_REPLY_BYTES) chunks = undefined;
      }
      if (method === 'end' && chunks && !response.destroyed && !response.writableEnded) {
        // The body gets its own buffer, because a slice of Node's shared pool would keep the whole pool alive.
        const body = Buffer.allocUnsafeSlow(size);
        chunks.reduce((offset, part) => offset + part.copy(body, offset), 0);
        whenComplete(body);
      }
      return original(chunk, ...rest);
    };
  }
}
