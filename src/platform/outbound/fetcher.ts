/**
 * The fetcher is the server's one way out. It speaks only http(s), to public addresses unless the operator allows
 * others, and through the operator's proxy. It limits time, size and redirects, and waits when a server asks it to.
 */
import { Agent as HttpAgent, type IncomingHttpHeaders } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { Pacer, PAUSES_MS, RETRIES_AFTER_500, waitAskedBy } from '../../formats/pacing.js';
import { portOf } from './addresses.js';
import { connectTo, type NetworkRules, send } from './network.js';
import { ProxyFailure } from './proxy.js';

export interface FetchOptions {
  maxBytes: number;
  /** The time limit is for one attempt, including its body. */
  seconds: number;
  /** The headers go only to the origin of the first URL, so they may hold a credential. */
  headers?: Record<string, string>;
  /** A body makes the request a POST, which accepts any 2xx and follows no redirect. */
  body?: Buffer;
  /** With `once` there is no second attempt and no pacing, which suits code that has its own way to try again. */
  once?: boolean;
  /** A 500 gets further attempts only if the caller knows that it may pass. */
  retriesAfter500?: boolean;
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

type Limits = Pick<FetchOptions, 'maxBytes' | 'seconds'>;

const MAX_REDIRECTS = 5;
/** Only a 429 gets more retries than this, because the server is then up and will answer in the end. */
const RETRIES = 4;
const LONGEST_PAUSE_MS = 10 * 60 * 1000;
const SMALL_REPLY: Limits = { maxBytes: 1024 * 1024, seconds: 10 };
const REDIRECTS = [301, 302, 303, 307, 308];
const WITHOUT_BODY = [204, 205, 304];
const PASSING_STATUSES = [408, 429, 502, 503, 504];
const PASSING_CODES = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN'];

const fetchers = new WeakMap<NetworkRules, Fetcher>();

/** Returns the one fetcher of a shed's settings, so that all who use it keep one pace toward each server. */
export function fetcherFor({ env }: { env: NetworkRules }): Fetcher {
  const fetcher = fetchers.get(env) ?? new Fetcher(env);
  fetchers.set(env, fetcher);
  return fetcher;
}

export class Fetcher {
  constructor(
    private readonly rules: NetworkRules,
    private readonly pacers = new Map<string, Pacer>(),
  ) {}

  /**
   * Returns a fetcher that also reaches the hosts of these URLs if they are private. It is for servers that the operator
   * has named, such as an issuer; SHED_FETCH_ALLOW would open them to users' URLs as well.
   */
  trusting(...urls: string[]): Fetcher {
    const hosts = urls.map((text) => new URL(text)).map((url) => `${url.hostname}:${portOf(url)}`);
    const allowed = [...(this.rules.SHED_FETCH_ALLOW ?? []), ...hosts];
    return new Fetcher({ ...this.rules, SHED_FETCH_ALLOW: allowed }, this.pacers);
  }

  /** Returns a fetcher with pauses of its own, so that what one user's URL asks for holds back nobody else. */
  apart(): Fetcher {
    return new Fetcher(this.rules);
  }

  /** Returns the pacer of a server. Setting its `rate` spaces out every request to that origin. */
  pacerOf(url: string | URL): Pacer {
    const { origin } = new URL(url);
    const pacer = this.pacers.get(origin) ?? new Pacer();
    this.pacers.set(origin, pacer);
    return pacer;
  }

  /** Gives the body of a 200 to `read`, which must cope with being called again after the body broke off. */
  async fetch<Result>(target: string, options: FetchOptions, read: Read<Result>): Promise<Result> {
    const url = webUrl(target);
    if (options.once) return this.attempt(url, options, read);
    for (let failures = 0; ; failures++) {
      await this.takeTurn(url, options);
      try {
        return await this.attempt(url, options, read);
      } catch (error) {
        if (!(error instanceof FetchError)) throw error;
        const pauseMs = failures < retriesFor(error, options) ? PAUSES_MS[failures] : undefined;
        this.pacerOf(url).noteRefusal(error.status, error.pauseMs ?? 0, pauseMs ?? 0);
        if (pauseMs === undefined) throw error;
        await setTimeout(pauseMs, undefined, { signal: options.signal });
      }
    }
  }

  bytes(target: string, options: FetchOptions): Promise<Buffer> {
    return this.fetch(target, options, (body) => buffer(body));
  }

  /**
   * Returns a function in the shape of `fetch`, for a library such as openid-client:
   * `{ [customFetch]: fetcherFor(settings).trusting(issuerUrl).asFetch() }`. It makes one attempt, follows no redirect,
   * and gives a reply of any status. If there is no whole reply, it rejects with a ShedError that says why.
   */
  asFetch({ maxBytes, seconds } = SMALL_REPLY): (target: string | URL, init?: object) => Promise<Response> {
    return async (target, init) => {
      const url = webUrl(String(target));
      const request = new Request(url, init);
      const deadline = AbortSignal.timeout(seconds * 1000);
      const broken = failureAt(url, deadline, { seconds, signal: request.signal });
      const { message } = await send(this.rules, url, {
        method: request.method,
        headers: Object.fromEntries(request.headers),
        body: request.body ? Buffer.from(await request.arrayBuffer()) : undefined,
        signal: AbortSignal.any([deadline, request.signal]),
      }).catch(broken);
      const { statusCode: status = 0, headersDistinct } = message;
      const body = await buffer(bounded(url, message, maxBytes, broken));
      if (status < 200 || status > 599) throw new FetchError(url, `answers with status ${status}`, status);
      const headers = Object.entries(headersDistinct).map(([name, all = []]): [string, string] => [
        name,
        all.join(', '),
      ]);
      return new Response(WITHOUT_BODY.includes(status) ? null : body, { status, headers });
    };
  }

  /**
   * Returns an agent for a library that calls Node's `http` or `https` itself, with URLs of the same scheme as `url`. A
   * strategy of passport takes it in its constructor:
   * `this._oauth2.setAgent(fetcherFor(settings).trusting(tokenUrl, profileUrl).agentFor(tokenUrl))`.
   * The agent keeps the rules for addresses and the proxy. Limiting time and size is left to the caller.
   */
  agentFor(url: string): HttpAgent {
    const { protocol } = new URL(url);
    const agent = protocol === 'https:' ? new HttpsAgent() : new HttpAgent();
    agent.createConnection = ({ host, port }, done?: (error: Error | null, socket: Duplex) => void): undefined => {
      const server = new URL(`${protocol}//${isIP(host ?? '') === 6 ? `[${host}]` : host}:${port}`);
      const deadline = AbortSignal.timeout(SMALL_REPLY.seconds * 1000);
      connectTo(this.rules, server, deadline)
        .catch(failureAt(server, deadline, SMALL_REPLY))
        .then(
          (socket) => done?.(null, socket),
          (error: Error) => done?.(error, undefined as never),
        );
    };
    return agent;
  }

  private async takeTurn(url: URL, { signal }: FetchOptions): Promise<void> {
    const pacer = this.pacerOf(url);
    if (await pacer.takeTurn(signal, LONGEST_PAUSE_MS)) return;
    throw new FetchError(url, `asks for a pause of ${Math.ceil(pacer.heldMs / 60_000)} minutes`);
  }

  private async attempt<Result>(first: URL, options: FetchOptions, read: Read<Result>): Promise<Result> {
    const { body, maxBytes, once } = options;
    const deadline = AbortSignal.timeout(options.seconds * 1000);
    const signal = options.signal ? AbortSignal.any([deadline, options.signal]) : deadline;
    for (let url = first, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      // A redirect mostly leads to the same server under another name, which counts it as a further request.
      if (redirects > 0 && !once) await this.takeTurn(first, options);
      const broken = failureAt(url, deadline, options);
      const sent = { method: body ? 'POST' : 'GET', headers: url.origin === first.origin ? options.headers : {} };
      const { message: reply, isForwarded } = await send(this.rules, url, { ...sent, body, signal }).catch(broken);
      const { statusCode: status = 0, headers } = reply;
      try {
        if (status === 200 || (body && status > 200 && status < 300)) {
          return await read(bounded(url, reply, maxBytes, broken), { url, status, headers });
        }
      } finally {
        if (!reply.complete) reply.destroy();
        else reply.resume();
      }
      if (body || !REDIRECTS.includes(status) || headers.location === undefined) {
        const pause = PASSING_STATUSES.includes(status) ? waitAskedBy(headers) : undefined;
        const orProxy = isForwarded ? ", or the shed's proxy does in its place" : '';
        throw new FetchError(url, `answers with status ${status}${orProxy}`, status, pause);
      }
      url = webUrl(headers.location, url);
    }
    throw new FetchError(first, `redirects more than ${MAX_REDIRECTS} times`);
  }
}

function retriesFor({ status, pauseMs }: FetchError, { retriesAfter500 }: FetchOptions): number {
  if (status === 429) return PAUSES_MS.length;
  if (status === 500 && retriesAfter500) return RETRIES_AFTER_500;
  return pauseMs === undefined ? 0 : RETRIES;
}

/** Returns a function that throws what went wrong with a request, in words for whoever named the URL. */
function failureAt(
  url: URL,
  deadline: AbortSignal,
  { seconds, signal }: Pick<FetchOptions, 'seconds' | 'signal'>,
): (error: unknown) => never {
  return (error) => {
    if (error instanceof ShedError) throw error;
    signal?.throwIfAborted();
    if (error instanceof ProxyFailure) {
      const what = deadline.aborted ? `gives no answer within ${seconds} s` : error.message;
      throw new FetchError(
        url,
        `cannot be read, because the shed's proxy ${what}`,
        undefined,
        error.mayPass ? 0 : undefined,
      );
    }
    if (deadline.aborted) throw new FetchError(url, `takes more than ${seconds} s`);
    const code = systemCodeOf(error);
    const pause = PASSING_CODES.includes(code ?? '') ? 0 : undefined;
    throw new FetchError(url, `cannot be read: ${code ?? messageOf(error)}`, undefined, pause);
  };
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
