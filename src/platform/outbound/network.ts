/** The network decides where a request may go and by which way, and sends it there. */
import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { type ClientRequest, type IncomingMessage, request as requestHttp } from 'node:http';
import { connect, isIP, type LookupFunction, type Socket } from 'node:net';
import { request as requestHttps } from 'node:https';
import { setTimeout } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { isLoopback } from '../../formats/shed-url.js';
import { PACKAGE_VERSION } from '../package.js';
import { bareHost, isLocalName, mayFetch, portOf, readException } from './addresses.js';
import { ProxyFailure, requestAt, tunnel, unauthorized, unreachable } from './proxy.js';

/** These are the settings that bear on fetching. */
export interface NetworkRules {
  SHED_FETCH_ALLOW?: readonly string[];
  SHED_FETCH_PROXY?: string;
  SHED_FETCH_NO_PROXY?: readonly string[];
  SHED_FETCH_PROXY_RESOLVES?: boolean;
}

export interface Outgoing {
  method: string;
  headers?: Record<string, string>;
  body?: Buffer;
  signal: AbortSignal;
}

export interface Incoming {
  message: IncomingMessage;
  /** A proxy that forwards plain HTTP may have made the reply up itself. */
  isForwarded: boolean;
}

/** A way leads to addresses that were checked. Without any, it leaves the name to the proxy. */
type Way = { proxy?: URL; addresses: [LookupAddress, ...LookupAddress[]] } | { proxy: URL; addresses?: undefined };

const SILENCE_MS = 5 * 60 * 1000;
const LOOK_UP_MS = 2000;
const MAX_TUNNELS_TRIED = 3;

/** A name server that knows no outside names may be slow to say so, and is not asked again for a while. */
const unknownNames = new LRUCache<string, true>({ max: 1000, ttl: 60_000 });

export async function send(rules: NetworkRules, url: URL, outgoing: Outgoing): Promise<Incoming> {
  const { method, body, signal } = outgoing;
  const headers = { 'User-Agent': `galaxy-shed/${PACKAGE_VERSION}`, ...outgoing.headers };
  const options = { method, headers, signal };
  const way = await wayTo(rules, url);
  const isSecure = url.protocol === 'https:';
  const finish = (request: ClientRequest): Promise<IncomingMessage> =>
    new Promise((resolve, reject) => {
      request.setTimeout(SILENCE_MS, () => request.destroy(new FetchError(url, 'has fallen silent')));
      request.on('response', resolve).on('error', reject).end(body);
    });

  // Many proxies open tunnels only to port 443, so plain HTTP goes without one where the proxy may have the name.
  if (!way.addresses && !isSecure) {
    const path = url.origin + url.pathname + url.search;
    const request = requestAt(way.proxy, { ...options, path, headers: { ...headers, Host: url.host } });
    const message = await finish(request).catch((error: unknown) => {
      throw error instanceof ShedError ? error : unreachable(error);
    });
    if (message.statusCode !== 407) return { message, isForwarded: true };
    message.destroy();
    throw unauthorized(way.proxy, message.statusCode);
  }
  const start = isSecure ? requestHttps : requestHttp;
  if (way.addresses && !way.proxy) {
    return { message: await finish(start(url, { ...options, lookup: fixed(way.addresses) })), isForwarded: false };
  }
  const socket = await open(way, url, signal);
  const tunnelled = { ...options, defaultPort: isSecure ? 443 : 80, createConnection: () => socket };
  try {
    return { message: await finish(start(url, tunnelled)), isForwarded: false };
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

/** Connects to the server of `url`, with TLS if that is an https URL. */
export async function connectTo(rules: NetworkRules, url: URL, signal: AbortSignal): Promise<Socket> {
  return open(await wayTo(rules, url), url, signal);
}

async function open({ proxy, addresses }: Way, url: URL, signal: AbortSignal): Promise<Socket> {
  const [host, port] = [bareHost(url), portOf(url)];
  // A proxy is more likely to have IPv4 than IPv6.
  const targets = addresses?.toSorted((left, right) => left.family - right.family).map(({ address }) => address);
  const socket = proxy
    ? await firstTunnel(proxy, targets?.slice(0, MAX_TUNNELS_TRIED) ?? [host], port, signal)
    : connect({ host, port, lookup: addresses && fixed(addresses) });
  return url.protocol === 'https:' ? connectTls({ socket, host, servername: isIP(host) ? '' : host }) : socket;
}

function firstTunnel(proxy: URL, [host = '', ...others]: string[], port: number, signal: AbortSignal): Promise<Socket> {
  return tunnel(proxy, host, port, signal).catch((error: unknown) => {
    if (others.length === 0 || !(error instanceof ProxyFailure && error.mayPass)) throw error;
    return firstTunnel(proxy, others, port, signal);
  });
}

async function wayTo(rules: NetworkRules, url: URL): Promise<Way> {
  const { SHED_FETCH_ALLOW: allowed = [], SHED_FETCH_NO_PROXY: exceptions = [] } = rules;
  const [host, port] = [bareHost(url), portOf(url)];
  const isAllowed = (address: string): boolean => mayFetch({ host, port, address }, allowed);
  const isExcepted = (address: string): boolean =>
    exceptions.some((entry) => readException(entry)?.({ host, port, address }));
  const proxy = rules.SHED_FETCH_PROXY === undefined || isExcepted('') ? undefined : new URL(rules.SHED_FETCH_PROXY);
  // No look-up by the proxy can lead astray from an address, or from a name that is allowed whatever its address.
  const isNamed = isAllowed('');
  const mayName = proxy !== undefined && (isIP(host) !== 0 || isNamed || rules.SHED_FETCH_PROXY_RESOLVES === true);

  const found = mayName ? await knownAddresses(host) : await requireAddresses(url, proxy);
  const [first, ...others] = found.filter(({ address }) => isAllowed(address));
  if (mayName && found.length === 0 && (isNamed || !isLocalName(host))) return { proxy };
  if (!first) throw new ShedError('fetch-refused', `${url.host} is a private address.`);

  // A proxy on another machine would reach that machine's loopback.
  const isOnLoopback = isLoopback(first.family === 6 ? `[${first.address}]` : first.address);
  if (!proxy || isExcepted(first.address) || (isOnLoopback && !isLoopback(proxy.host))) {
    return { addresses: [first, ...others] };
  }
  return mayName && others.length + 1 === found.length ? { proxy } : { proxy, addresses: [first, ...others] };
}

function requireAddresses(url: URL, proxy: URL | undefined): Promise<LookupAddress[]> {
  return lookup(bareHost(url), { all: true }).catch((error: unknown) => {
    if (!proxy) throw error;
    const advice = 'If only the proxy knows outside names, the operator can set SHED_FETCH_PROXY_RESOLVES';
    const code = systemCodeOf(error);
    throw new FetchError(
      url,
      `cannot be looked up (${code}). ${advice}`,
      undefined,
      code === 'EAI_AGAIN' ? 0 : undefined,
    );
  });
}

async function knownAddresses(host: string): Promise<LookupAddress[]> {
  if (isIP(host)) return [{ address: host, family: isIP(host) }];
  if (unknownNames.has(host)) return [];
  const giveUp = setTimeout(LOOK_UP_MS, [], { ref: false });
  const found = await Promise.race([lookup(host, { all: true }).catch(() => []), giveUp]);
  if (found.length === 0) unknownNames.set(host, true);
  return found;
}

/** The connection goes to the addresses that were checked, whatever a second look-up would give. */
function fixed(addresses: [LookupAddress, ...LookupAddress[]]): LookupFunction {
  const [{ address, family }] = addresses;
  return (_, { all }, answer) =>
    process.nextTick(() => (all ? answer(null, addresses) : answer(null, address, family)));
}
