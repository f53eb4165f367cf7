/**
 * The transport sends one HTTP request, with the proxy and the certificates that the environment names. It avoids
 * Node's fetch, which knows no proxies, and whose body can stay pending for good after an abort.
 */
import { readFileSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { pipeline, type Readable } from 'node:stream';
import { rootCertificates } from 'node:tls';
import { setFlagsFromString } from 'node:v8';
import { createGunzip } from 'node:zlib';
import { type Dispatcher, EnvHttpProxyAgent, FormData as Form, request } from 'undici';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { isLoopback } from '../../formats/shed-url.js';
import { PACKAGE_VERSION } from '../../platform/package.js';

export interface Outgoing {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body?: string | FormData;
  signal?: AbortSignal;
  /** A request is slow if the server may work for minutes before it answers, as on a write. */
  isSlow?: boolean;
}

export interface Incoming {
  status: number;
  headers: IncomingHttpHeaders;
  body: AsyncIterable<Buffer>;
  /** Frees the connection, however much of the body was read. */
  close: () => void;
}

/** A request got no whole reply. The message is the cause, such as ECONNRESET. */
export class BrokenExchange extends Error {
  constructor(
    cause: string,
    /** The flag is true if a server was there, and the connection failed on the way. */
    readonly wasConnected: boolean,
  ) {
    super(cause);
  }
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 10;
const DEFAULT_TIMEOUT_SECONDS = 60;
const SLOW_TIMEOUT_MS = 300_000;
const LOST = /^(ECONNRESET|EPIPE|EAI_AGAIN|HPE_|Z_|UND_ERR_(SOCKET|RES_CONTENT_LENGTH|HEADERS_TIMEOUT|BODY_TIMEOUT))/;

let dispatcher: Dispatcher | undefined;

/** Sends a request. Only a GET follows redirects, which would turn a write into a GET that seems to have worked. */
export async function send(outgoing: Outgoing): Promise<Incoming> {
  let { url, headers } = outgoing;
  for (let redirects = 0; ; redirects++) {
    const incoming = await sendOnce({ ...outgoing, url, headers });
    const { location = '' } = incoming.headers;
    const follows = outgoing.method === 'GET' && REDIRECTS.includes(incoming.status) && redirects < MAX_REDIRECTS;
    if (!follows || location === '' || !URL.canParse(location, url.href)) return incoming;
    incoming.close();
    url = new URL(location, url);
    if (url.origin !== outgoing.url.origin) {
      headers = Object.fromEntries(Object.entries(headers).filter(([name]) => name !== 'Authorization'));
    }
  }
}

async function sendOnce({ method, url, headers, body, signal, isSlow }: Outgoing): Promise<Incoming> {
  const silenceMs = timeoutMs();
  const broken = (error: unknown): never => {
    signal?.throwIfAborted();
    throw brokenBy(error);
  };
  const reply = await request(url, {
    dispatcher: (dispatcher ??= newDispatcher()),
    method,
    headers: { 'User-Agent': `galaxy-shed/${PACKAGE_VERSION}`, ...headers },
    body: body instanceof FormData ? formOf(body) : body,
    signal,
    headersTimeout: isSlow ? Math.max(silenceMs, SLOW_TIMEOUT_MS) : silenceMs,
    bodyTimeout: silenceMs,
  }).catch(broken);

  // An error that comes before the body is read is thrown when the body is read.
  const raw: Readable = reply.body.on('error', () => undefined);
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      const isPacked = reply.headers['content-encoding'] === 'gzip';
      yield* (isPacked ? pipeline(raw, createGunzip(), () => undefined) : raw) as AsyncIterable<Buffer>;
    } catch (error) {
      broken(error);
    }
  }
  return { status: reply.statusCode, headers: reply.headers, body: chunks(), close: () => void raw.destroy() };
}

function brokenBy(error: unknown): BrokenExchange {
  const [code = '', message] = [systemCodeOf(error), messageOf(error)];
  const refusal = /^Proxy response \((\d+)\)/.exec(message)?.[1];
  if (refusal) return new BrokenExchange(`the proxy answers with status ${refusal}`, /^(5|429)/.test(refusal));
  if (/CERT|SIGNATURE/.test(code)) {
    return new BrokenExchange(`${message} (name a private authority's certificate in SSL_CERT_FILE)`, false);
  }
  if (/(HEADERS|BODY)_TIMEOUT/.test(code))
    return new BrokenExchange('it fell silent for longer than SHED_TIMEOUT', true);
  return new BrokenExchange(
    /^(E[A-Z_]+)$/.test(code) ? [code, placeOf(error)].join(' ').trim() : message,
    LOST.test(code),
  );
}

/** Names the address that failed, which is the proxy's if there is one. */
function placeOf(error: unknown): string {
  const { hostname, address = hostname, port } = error as { hostname?: string; address?: string; port?: number };
  return address === undefined ? '' : `at ${address}${port === undefined ? '' : `:${port}`}`;
}

function newDispatcher(): Dispatcher {
  // The HTTP parser is WebAssembly. Optimising it takes longer than most commands, and Node waits for that at exit.
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  // A list of authorities replaces Node's own, so it has to repeat those.
  const files = SSL_CERT_FILE ? [SSL_CERT_FILE, NODE_EXTRA_CA_CERTS] : [];
  const extra = files.flatMap((file) => (file ? readFileSync(file, 'utf8') : []));
  const tls = extra.length > 0 ? { ca: [...rootCertificates, ...extra] } : undefined;
  return new EnvHttpProxyAgent({
    httpProxy: proxyIn('http_proxy'),
    httpsProxy: proxyIn('https_proxy'),
    noProxy: hostsWithoutProxy(),
    // Many proxies open tunnels only to port 443.
    proxyTunnel: false,
    requestTls: tls,
    proxyTls: tls,
  });
}

/** Adds loopback to `no_proxy` for a remote proxy, which cannot reach local servers and must not see their tokens. */
function hostsWithoutProxy(): string {
  const named = (process.env.no_proxy ?? process.env.NO_PROXY ?? '').trim();
  const proxies = [proxyIn('http_proxy'), proxyIn('https_proxy')].filter(Boolean);
  const isRemote = proxies.some((proxy) => !isLoopback(new URL(proxy).host));
  return isRemote && named !== '*' ? `${named},localhost,127.0.0.1,[::1]` : named;
}

function proxyIn(variable: string): string {
  const text = (process.env[variable] ?? process.env[variable.toUpperCase()] ?? '').trim();
  const url = text === '' || text.includes('://') ? text : `http://${text}`;
  if (url === '' || URL.canParse(url)) return url;
  throw new ShedError(
    'invalid-setting',
    `${variable.toUpperCase()} must be a URL, such as http://proxy.example.org:3128.`,
  );
}

function timeoutMs(): number {
  const seconds = Number(process.env.SHED_TIMEOUT?.trim() || DEFAULT_TIMEOUT_SECONDS);
  if (seconds > 0 && Number.isFinite(seconds)) return Math.ceil(seconds * 1000);
  throw new ShedError('invalid-setting', 'SHED_TIMEOUT must be a number of seconds above 0.');
}

/** Copies a form, because undici sends only forms of its own class. */
function formOf(given: FormData): Form {
  const form = new Form();
  for (const [name, value] of given) form.append(name, value);
  return form;
}
