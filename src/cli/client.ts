/** The client calls a shed's HTTP API. */
import { buffer, text as textOf } from 'node:stream/consumers';
import { ShedError } from '../formats/errors/shed-error.js';
import type { InstallableName, RevisionName } from '../formats/names.js';
import type { Problem } from '../platform/http/fields.js';
import type { Page } from '../platform/http/pages.js';
import { hasCode, RemoteError } from './failures.js';
import type { Exchange } from './network/exchange.js';
import type { Incoming } from './network/transport.js';

export type Query = Record<string, string | number | boolean | readonly string[] | undefined>;

interface RequestOptions extends Partial<Pick<Exchange, 'headers' | 'repeatable' | 'signal' | 'position'>> {
  query?: Query;
  body?: object;
  isRenewed?: boolean;
  /** A raw request's path starts at the shed's URL, and not at its API. A 404 is a reply to it like any other. */
  isRaw?: boolean;
}

/** A supply gives out tokens that may end while a command runs. */
export interface TokenSupply {
  /** Gives the present token. After `end`, the next call gives a new one, however many requests had that token. */
  lease: () => Promise<{ token: string; end: () => void }>;
}

export interface DownloadOptions {
  /** The download starts at this offset, because the caller has the earlier bytes. */
  from?: number;
  /** A fresh download bypasses every cache on the way, one of which may hold a damaged copy. */
  fresh?: boolean;
  signal?: AbortSignal;
}

const PAGE_SIZE = 1000;

/** Builds a path of the API, with each value escaped. */
export function route(parts: TemplateStringsArray, ...values: string[]): string {
  // A URL would resolve these segments away, and so name another route.
  const odd = values.find((value) => ['', '.', '..'].includes(value));
  if (odd !== undefined) throw new ShedError('usage', `"${odd}" is not a name.`);
  return String.raw(parts, ...values.map(encodeURIComponent));
}

export function installableRoute({ owner, name }: InstallableName): string {
  return route`/installables/${owner}/${name}`;
}

export function revisionRoute(revision: RevisionName): string {
  return installableRoute(revision) + route`/revisions/${revision.version}`;
}

export class Client {
  private hasEnded = false;

  constructor(
    readonly url: string,
    readonly token: string | undefined,
    /** A saved token has this callback, which is called if the token has ended. The command then goes on without it. */
    private readonly whenEnded?: () => void,
    /** With a supply, `token` is only the first of its tokens. */
    private readonly supply?: TokenSupply,
  ) {
    if (token !== undefined && /[^ -~]/.test(token)) {
      throw new ShedError('invalid-credential', 'The token holds characters that no token has.');
    }
  }

  get<Reply>(path: string, query?: Query): Promise<Reply> {
    return this.json('GET', path, { query });
  }

  text(path: string, query?: Query): Promise<string> {
    return this.request('GET', path, { query }, ({ body }) => textOf(body));
  }

  /** Returns the bytes at a path below the shed's URL, or undefined for a 404. */
  bytesAt(path: string): Promise<Buffer | undefined> {
    return this.request('GET', path, { isRaw: true }, async ({ status, body }) =>
      status === 404 ? undefined : buffer(body),
    );
  }

  send<Reply>(method: 'POST' | 'PUT' | 'PATCH' | 'DELETE', path: string, body?: object): Promise<Reply> {
    return this.json(method, path, { body });
  }

  /** Sends a POST that is safe to repeat: a question that is too long for a URL, or an upload. */
  ask<Reply>(path: string, body: object): Promise<Reply> {
    return this.json('POST', path, { body, repeatable: true });
  }

  /** Returns up to `most` items of a list, over as many pages as it takes. */
  async all<Item>(path: string, query?: Query, most = Infinity): Promise<Item[]> {
    return (await this.pages<Page<Item>>(path, query, most)).flatMap(({ items }) => items);
  }

  /** Returns the pages that hold the first `most` items of a list. */
  async pages<Reply extends Page<unknown>>(path: string, query?: Query, most = Infinity): Promise<[Reply, ...Reply[]]> {
    // The link in `next` is not followed, because the shed's public URL may not reach it from here.
    const pageAt = (offset: number): Promise<Reply> =>
      this.get(path, { ...query, limit: Math.min(PAGE_SIZE, most - offset), offset });
    let page = await pageAt(0);
    const pages: [Reply, ...Reply[]] = [page];
    for (let seen = page.items.length; page.next !== null && page.items.length > 0 && seen < most;) {
      pages.push((page = await pageAt(seen)));
      seen += page.items.length;
    }
    return pages;
  }

  /** Gives each byte to `keep` once, however often the connection breaks. */
  async download(path: string, keep: (chunk: Buffer) => unknown, options: DownloadOptions = {}): Promise<void> {
    let position = options.from ?? 0;
    let firstTag: string | undefined;
    const headers = { 'Accept-Encoding': 'identity', ...(options.fresh && { 'Cache-Control': 'no-cache' }) };
    await this.request('GET', path, { headers, signal: options.signal, position: () => position }, async (reply) => {
      const { etag = firstTag, 'content-range': range = '' } = reply.headers;
      // A server may ignore the range, and send everything.
      let offset = reply.status === 206 ? Number(/^bytes (\d+)-/.exec(range)?.[1]) : 0;
      if (etag !== (firstTag ??= etag) || !(offset <= position)) {
        throw new ShedError('unreachable', `A download from ${this.url} broke off, and went on with other bytes.`);
      }
      for await (const chunk of reply.body) {
        const unseen = chunk.subarray(position - offset);
        offset += chunk.length;
        await keep(unseen);
        position += unseen.length;
      }
    });
  }

  private json<Reply>(method: string, path: string, options: RequestOptions): Promise<Reply> {
    return this.request(method, path, options, async ({ status, body }) => {
      const text = await textOf(body);
      try {
        return (status === 204 ? undefined : JSON.parse(text)) as Reply;
      } catch {
        throw new ShedError('unreachable', `The reply from ${this.url} is cut short, or is not from a shed.`);
      }
    });
  }

  /** Gives `read` only a reply that reports success. */
  private async request<Result>(
    method: string,
    path: string,
    options: RequestOptions,
    read: (reply: Incoming) => Promise<Result>,
  ): Promise<Result> {
    const lease = await this.supply?.lease();
    const { exchange } = await import('./network/exchange.js');
    const { query = {}, body, repeatable = ['GET', 'PUT'].includes(method) } = options;
    const url = new URL(`${this.url}${options.isRaw ? '' : '/api/v1'}${path}`);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
    }
    const token = lease?.token ?? this.token;
    const isSignedIn = token !== undefined && !this.hasEnded;
    const isJson = body !== undefined && !(body instanceof FormData);
    const headers = {
      'Accept-Encoding': 'gzip',
      ...(isSignedIn && { Authorization: `Bearer ${token}` }),
      ...(isJson && { 'Content-Type': 'application/json' }),
      ...options.headers,
    };
    const content = isJson ? JSON.stringify(body) : body;
    const isSlow = body instanceof FormData || !repeatable;
    try {
      return await exchange({ ...options, method, url, headers, repeatable, isSlow, body: content }, async (reply) => {
        if (reply.status >= 300 && !(options.isRaw && reply.status === 404)) throw await this.errorOf(reply);
        return read(reply);
      });
    } catch (error) {
      if (lease && !options.isRenewed && hasCode(error, 'job-token-ended')) {
        lease.end();
        return this.request(method, path, { ...options, isRenewed: true }, read);
      }
      if (!(this.whenEnded && isSignedIn && hasCode(error, 'invalid-credential'))) throw error;
      if (!this.hasEnded) this.whenEnded();
      this.hasEnded = true;
      return this.request(method, path, options, read);
    }
  }

  private async errorOf({ status, headers: { location }, body }: Incoming): Promise<Error> {
    const problem = (await textOf(body)
      .then(JSON.parse)
      .catch(() => null)) as Partial<Problem> | null;
    if (typeof problem?.code === 'string' && typeof problem.detail === 'string') {
      const { code, detail, advice = '', errors = [] } = problem;
      return new RemoteError({ code, detail, advice, errors });
    }
    if (status === 413) return new ShedError('request-too-large', `A proxy at ${this.url} refuses the size.`);
    const reply = location === undefined ? `status ${status}` : `a redirect to ${location}`;
    return new ShedError('unreachable', `${this.url} answers with ${reply}, and not as a shed.`);
  }
}
