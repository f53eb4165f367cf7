/** The shed's HTTP API. */
import { setTimeout } from 'node:timers/promises';
import type { InstallableName, RevisionName } from '../formats/names.js';
import { messageOf, ShedError, systemCodeOf } from '../platform/errors/shed-error.js';
import type { Problem } from '../platform/http/fields.js';
import type { Page } from '../platform/http/pages.js';
import { PACKAGE_VERSION } from '../platform/package.js';
import { hasCode, RemoteError } from './failures.js';

export type Query = Record<string, string | number | boolean | readonly string[] | undefined>;

interface RequestOptions {
  query?: Query;
  body?: object;
  headers?: Record<string, string>;
  /** Whether sending it twice does no harm. GET and PUT always are. */
  repeatable?: boolean;
  signal?: AbortSignal;
}

const PAGE_SIZE = 1000;
const ATTEMPTS = 3;
const LONGEST_WAIT_SECONDS = 60;
const LOST_CONNECTION = ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'];

/** A path of the API, with each value escaped. */
export function route(parts: TemplateStringsArray, ...values: string[]): string {
  // A URL would resolve these, and so name another route.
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
    /** Given for a saved token. If that has ended, this is called, and the command goes on without it. */
    private readonly whenEnded?: () => void,
  ) {
    if (token !== undefined && /[^ -~]/.test(token)) {
      throw new ShedError('invalid-credential', 'The token holds characters that no token has.');
    }
  }

  async get<Reply>(path: string, query?: Query): Promise<Reply> {
    return this.read(await this.request('GET', path, { query }));
  }

  async text(path: string, query?: Query): Promise<string> {
    const response = await this.request('GET', path, { query });
    return response.text().catch(() => Promise.reject(this.unreadable()));
  }

  async send<Reply>(method: 'POST' | 'PUT' | 'PATCH' | 'DELETE', path: string, body?: object): Promise<Reply> {
    return this.read(await this.request(method, path, { body }));
  }

  /** A question that is too long for a URL. */
  async ask<Reply>(path: string, body: object): Promise<Reply> {
    return this.read(await this.request('POST', path, { body, repeatable: true }));
  }

  /** The items of a list, over as many pages as it takes. */
  async all<Item>(path: string, query?: Query, most = Infinity): Promise<Item[]> {
    const items: Item[] = [];
    for (;;) {
      // Not by following `next`: the shed's public URL need not be the one that reaches it from here.
      const page = await this.get<Page<Item>>(path, {
        ...query,
        limit: Math.min(PAGE_SIZE, most - items.length),
        offset: items.length,
      });
      items.push(...page.items);
      if (page.next === null || page.items.length === 0 || items.length >= most) return items;
    }
  }

  async *download(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    // Past every cache, so that a checksum's verdict is about what the shed has stored, and a retry can succeed.
    const { body } = await this.request('GET', path, { signal, headers: { 'Cache-Control': 'no-cache' } });
    try {
      if (body) yield* body as AsyncIterable<Uint8Array>;
    } catch (error) {
      throw new ShedError('unreachable', `A download from ${this.url} broke off: ${causeOf(error)}.`);
    }
  }

  /** Resolves only to a response that reports success. */
  async request(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
    const repeatable = options.repeatable ?? ['GET', 'PUT'].includes(method);
    for (let attempt = 1; ; attempt++) {
      const mayRetry = repeatable && attempt < ATTEMPTS;
      let response: Response;
      try {
        response = await this.fetch(method, path, options);
      } catch (error) {
        if (mayRetry && LOST_CONNECTION.includes(causeOf(error))) continue;
        throw new ShedError('unreachable', `No answer from ${this.url}: ${causeOf(error)}.`);
      }
      if (response.ok) return response;
      const error = await this.errorOf(response);
      if (this.whenEnded && attempt === 1 && hasCode(error, 'invalid-credential')) {
        if (!this.hasEnded) this.whenEnded();
        this.hasEnded = true;
        continue;
      }
      const wait = Number(response.headers.get('retry-after') ?? Infinity);
      if (!(mayRetry && wait <= LONGEST_WAIT_SECONDS)) throw error;
      await setTimeout(wait * 1000, undefined, { signal: options.signal });
    }
  }

  async read<Reply>(response: Response): Promise<Reply> {
    try {
      return (response.status === 204 ? undefined : await response.json()) as Reply;
    } catch {
      throw this.unreadable();
    }
  }

  private unreadable(): ShedError {
    return new ShedError('unreachable', `The reply from ${this.url} is cut short, or is not from a shed.`);
  }

  private async fetch(method: string, path: string, options: RequestOptions): Promise<Response> {
    const { query = {}, body, signal } = options;
    const url = new URL(`${this.url}/api/v1${path}`);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
    }
    const headers = new Headers({ 'User-Agent': `galaxy-shed/${PACKAGE_VERSION}`, ...options.headers });
    if (this.token !== undefined && !this.hasEnded) headers.set('Authorization', `Bearer ${this.token}`);
    const isJson = body !== undefined && !(body instanceof FormData);
    if (isJson) headers.set('Content-Type', 'application/json');
    // A redirect would turn a write into a GET, which then seems to have worked.
    const redirect = method === 'GET' ? 'follow' : 'manual';
    return fetch(url, { method, headers, body: isJson ? JSON.stringify(body) : body, redirect, signal });
  }

  private async errorOf(response: Response): Promise<Error> {
    const problem = (await response.json().catch(() => null)) as Partial<Problem> | null;
    if (typeof problem?.code === 'string' && typeof problem.detail === 'string') {
      const { code, detail, advice = '', errors = [] } = problem;
      return new RemoteError({ code, detail, advice, errors });
    }
    if (response.status === 413) return new ShedError('request-too-large', `A proxy at ${this.url} refuses the size.`);
    const location = response.headers.get('location');
    const reply = location === null ? `status ${response.status}` : `a redirect to ${location}`;
    return new ShedError('unreachable', `${this.url} answers with ${reply}, and not as a shed.`);
  }
}

function causeOf(error: unknown): string {
  const cause = (error instanceof Error && error.cause) || error;
  return systemCodeOf(cause) ?? messageOf(cause);
}
