/**
 * The fetcher is the one way out for URLs that users or other servers name. It speaks only http(s), to public addresses
 * unless the operator allows others. It limits time, size and redirects, and waits when a server asks it to.
 */
import { lookup } from 'node:dns/promises';
import { type IncomingHttpHeaders, type IncomingMessage, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import type { LookupFunction } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { PACKAGE_VERSION } from '../package.js';
import { mayFetch } from './addresses.js';

export interface FetchOptions {
  maxBytes: number;
  /** The time limit is for one attempt, including its body. */
  seconds: number;
  /** The headers go only to the origin of the first URL, so they may hold a credential. */
  headers?: Record<string, string>;
  /** A body makes the request a POST, which accepts any 2xx and follows no redirect. */
  body?: Buffer;
  /** With `once` there is no second attempt, which suits code that has its own way to try again. */
  once?: boolean;
  signal?: AbortSignal;
}

export type Body = AsyncIterable<Buffer>;

export interface Reply {
  /** The URL is the one that answered, after any redirects. */
  url: URL;
  status: number;
  headers: IncomingHttpHeaders;
}

type Read<Result> = (body: Body, reply: Reply) => Promise<Result>;

const MAX_REDIRECTS = 5;
const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 10 * 60 * 1000;
const SILENCE_MS = 5 * 60 * 1000;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 429, 502, 503, 504];
const PASSING_CODES = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN'];

export class Fetcher {
  /** Pauses are kept by origin, so that one "Retry-After" holds back every request to that server. */
  private readonly quietUntil = new Map<string, number>();

  constructor(private readonly allowed: readonly string[] = []) {}

  /** Gives the body of a 200 to `read`, which must cope with being called again after the body broke off. */
  async fetch<Result>(target: string, options: FetchOptions, read: Read<Result>): Promise<Result> {
    const url = webUrl(target);
    if (options.once) return this.attempt(url, options, read);
    for (let attempt = 1; ; attempt++) {
      await this.waitForTurn(url, options.signal);
      try {
        return await this.attempt(url, options, read);
      } catch (error) {
        const asked = error instanceof FetchError ? error.pauseMs : undefined;
        if (asked === undefined) throw error;
        const until = Date.now() + Math.max(asked, attempt < ATTEMPTS ? FIRST_PAUSE_MS * 4 ** (attempt - 1) : 0);
        this.quietUntil.set(url.origin, Math.max(until, this.quietUntil.get(url.origin) ?? 0));
        if (attempt === ATTEMPTS) throw error;
      }
    }
  }

  bytes(target: string, options: FetchOptions): Promise<Buffer> {
    return this.fetch(target, options, (body) => buffer(body));
  }

  private async waitForTurn(url: URL, signal?: AbortSignal): Promise<void> {
    for (let left; (left = (this.quietUntil.get(url.origin) ?? 0) - Date.now()) > 0;) {
      if (left > LONGEST_PAUSE_MS) throw new FetchError(url, `asks for a pause of ${Math.ceil(left / 60_000)} minutes`);
      await setTimeout(left, undefined, { signal });
    }
    this.quietUntil.delete(url.origin);
  }

  private async attempt<Result>(first: URL, options: FetchOptions, read: Read<Result>): Promise<Result> {
    const deadline = AbortSignal.timeout(options.seconds * 1000);
    const signal = options.signal ? AbortSignal.any([deadline, options.signal]) : deadline;
    for (let url = first, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const from = url;
      const broken = (error: unknown): never => {
        if (error instanceof ShedError) throw error;
        options.signal?.throwIfAborted();
        if (deadline.aborted) throw new FetchError(from, `takes more than ${options.seconds} s`);
        const code = systemCodeOf(error);
        const pause = PASSING_CODES.includes(code ?? '') ? 0 : undefined;
        throw new FetchError(from, `cannot be read: ${code ?? messageOf(error)}`, undefined, pause);
      };
      const sent = { ...options, headers: url.origin === first.origin ? options.headers : {}, signal };
      const reply = await this.send(url, sent).catch(broken);
      const { statusCode: status = 0, headers } = reply;
      try {
        if (status === 200 || (options.body && status > 200 && status < 300)) {
          return await read(bounded(url, reply, options.maxBytes, broken), { url, status, headers });
        }
      } finally {
        if (!reply.complete) reply.destroy();
        else reply.resume();
      }
      if (options.body || !REDIRECTS.includes(status) || headers.location === undefined) {
        const pause = PASSING_STATUSES.includes(status) ? pauseIn(headers['retry-after']) : undefined;
        throw new FetchError(url, `answers with status ${status}`, status, pause);
      }
      url = webUrl(headers.location, url);
    }
    throw new FetchError(first, `redirects more than ${MAX_REDIRECTS} times`);
  }

  private async send(url: URL, { headers: given, body, signal }: FetchOptions): Promise<IncomingMessage> {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
    const found = await lookup(host, { all: true });
    const usable = found.filter(({ address }) => mayFetch({ host, port, address }, this.allowed));
    const [first] = usable;
    if (!first) throw new ShedError('fetch-refused', `${url.host} is a private address.`);
    // The connection goes to the addresses that were checked, whatever a second look-up would give.
    const checked: LookupFunction = (_, { all }, answer) => {
      process.nextTick(() => (all ? answer(null, usable) : answer(null, first.address, first.family)));
    };
    const headers = { 'User-Agent': `galaxy-shed/${PACKAGE_VERSION}`, ...given };
    return new Promise((resolve, reject) => {
      const start = url.protocol === 'https:' ? requestHttps : requestHttp;
      const method = body ? 'POST' : 'GET';
      const request = start(url, { method, headers, signal, lookup: checked, timeout: SILENCE_MS }, resolve).end(body);
      request.on('error', reject).on('timeout', () => request.destroy(new FetchError(url, 'has fallen silent')));
    });
  }
}

/** Parses an http(s) URL. Whether the shed may fetch it is known only once its host is looked up. */
export function webUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url && ['http:', 'https:'].includes(url.protocol) && !url.username && !url.password) return url;
  throw new ShedError('fetch-refused', 'Only http and https URLs without a user name are fetched.');
}

async function* bounded(url: URL, reply: Body, maxBytes: number, broken: (error: unknown) => never): Body {
  let size = 0;
  try {
    for await (const chunk of reply) {
      size += chunk.length;
      if (size > maxBytes) throw new FetchError(url, `sends more than ${maxBytes} bytes`);
      yield chunk;
    }
  } catch (error) {
    broken(error);
  }
}

/** Returns the milliseconds that a "Retry-After" asks for, which it gives as seconds or as a date. */
function pauseIn(header = ''): number {
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0;
}
