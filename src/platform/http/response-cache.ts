/**
 * The cache keeps whole replies to anonymous reads, and serves them again without Express, Nest or the database.
 *
 * It knows nothing of what it holds. A reply is kept only if the guard called `markShareable`, and any event, on any
 * instance, drops them all: writes are rare, and no route can then forget to invalidate.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';

const MAX_REPLY_BYTES = 4 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = { url: 256, reply: 2048 };
// Replies expire, because some things change without an event: download counts, and keys that expire.
const LIFE_MS = 10_000;
// With any of these headers, the reply may not be the one that everybody gets.
const PERSONAL_HEADERS = ['authorization', 'x-api-key', 'range'];

export interface CachedReply {
  /** The headers are one flat list, with names and values in turn. */
  headers: string[];
  body: Buffer;
  etag: string | undefined;
  route: string;
  effects: (() => void)[];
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
  /** A URL's entry names the headers that its replies vary by. A reply is kept under the URL and their values. */
  private readonly entries: LRUCache<string, CachedReply | string[]>;
  private generation = 0;

  constructor(maxBytes: number) {
    this.entries = new LRUCache({
      maxSize: maxBytes,
      ttl: LIFE_MS,
      ttlResolution: 100,
      sizeCalculation: (entry, key) =>
        key.length + ('body' in entry ? entry.body.length + ENTRY_OVERHEAD_BYTES.reply : ENTRY_OVERHEAD_BYTES.url),
    });
  }

  get bytes(): number {
    return this.entries.calculatedSize;
  }

  clear(): void {
    this.generation++;
    this.entries.clear();
  }

  find(request: IncomingMessage): CachedReply | undefined {
    if (request.headers['cache-control'] === 'no-cache') return undefined;
    const varying = isAnonymousRead(request)
      ? (this.entries.get(request.url ?? '') as string[] | undefined)
      : undefined;
    return varying && (this.entries.get(keyOf(request.url ?? '', request, varying)) as CachedReply | undefined);
  }

  /** Watches the reply that the application writes, and keeps it if it may. */
  record(request: IncomingMessage, response: ServerResponse): void {
    if (!isAnonymousRead(request)) return;
    const url = request.url ?? '';
    // A URL is cached from its second request on, so that one client's sweep does not push out what is popular.
    if (!this.entries.has(url)) {
      this.entries.set(url, []);
      return;
    }
    const { generation } = this;
    const recording: Recording = { effects: [] };
    recordings.set(response, recording);
    captureBody(response, (body) => {
      const { route, effects } = recording;
      const refused = response.statusCode !== 200 || String(response.getHeader('cache-control')).includes('no-store');
      // A reply that was read before a write must not outlive it.
      if (route === undefined || refused || generation !== this.generation) return;
      const varying =
        String(response.getHeader('vary') ?? '')
          .toLowerCase()
          .match(/[^\s,]+/g) ?? [];
      const etag = response.getHeader('etag') as string | undefined;
      this.entries.set(url, varying);
      this.entries.set(keyOf(url, request, varying), {
        headers: headersOf(response, body),
        body,
        etag,
        route,
        effects,
      });
    });
  }
}

export function sendCached(
  request: IncomingMessage,
  response: ServerResponse,
  reply: CachedReply,
  extra: string[],
): void {
  if (reply.etag !== undefined && request.headers['if-none-match'] === reply.etag) {
    response.writeHead(304, [...reply.headers, ...extra]).end();
    return;
  }
  for (const effect of reply.effects) effect();
  response.writeHead(200, [...reply.headers, ...extra]).end(reply.body);
}

function isAnonymousRead({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && PERSONAL_HEADERS.every((name) => headers[name] === undefined);
}

/** No URL or header can hold a line break, so no two requests share a key by accident. */
function keyOf(url: string, { headers }: IncomingMessage, varying: readonly string[]): string {
  return varying.reduce((key, name) => `${key}${name}:${String(headers[name] ?? '')}\n`, `${url}\n`);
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
