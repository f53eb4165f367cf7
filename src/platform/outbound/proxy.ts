/** These functions speak to the HTTP proxy of SHED_FETCH_PROXY. No message holds its URL, which may have a password. */
import { type ClientRequest, type IncomingMessage, request as requestHttp, type RequestOptions } from 'node:http';
import { request as requestHttps } from 'node:https';
import { isIP, type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { messageOf, systemCodeOf } from '../../formats/errors/shed-error.js';
import { bareHost } from './addresses.js';

/** The proxy, and not the server behind it, has failed a request. The message goes on from "the proxy". */
export class ProxyFailure extends Error {
  constructor(
    message: string,
    readonly mayPass = false,
  ) {
    super(message);
  }
}

/** Starts a request to the proxy itself, whose `path` is a whole URL or, for CONNECT, a host and a port. */
export function requestAt(proxy: URL, { headers, ...options }: RequestOptions): ClientRequest {
  const host = bareHost(proxy);
  const credential = Buffer.from(unescape(`${proxy.username}:${proxy.password}`)).toString('base64');
  return (proxy.protocol === 'https:' ? requestHttps : requestHttp)({
    ...options,
    host,
    port: proxy.port,
    // Node would otherwise expect a certificate for the name in the Host header.
    servername: isIP(host) ? '' : host,
    agent: false,
    headers: Object.assign({}, headers, proxy.username ? { 'Proxy-Authorization': `Basic ${credential}` } : {}),
  });
}

/** Opens a tunnel to `host`, which the proxy looks up if it is a name. */
export function tunnel(proxy: URL, host: string, port: number, signal?: AbortSignal): Promise<Socket> {
  const path = `${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
  return new Promise((resolve, reject) => {
    requestAt(proxy, { method: 'CONNECT', path, headers: { Host: path, Connection: 'keep-alive' }, signal })
      .on('connect', ({ statusCode: status = 0 }: IncomingMessage, socket: Socket) => {
        if (status >= 200 && status < 300) return resolve(socket);
        socket.destroy();
        // tinyproxy answers a wrong password with 401.
        if (status === 401 || status === 407) return reject(unauthorized(proxy, status));
        reject(
          new ProxyFailure(`answers the request for a tunnel to port ${port} with status ${status}`, status >= 500),
        );
      })
      .on('error', (error) => reject(unreachable(error)))
      .end();
  });
}

export function unauthorized(proxy: URL, status: number): ProxyFailure {
  const what = proxy.username ? 'refuses the user name and password' : 'wants a user name and a password';
  return new ProxyFailure(`${what} in SHED_FETCH_PROXY (status ${status})`);
}

export function unreachable(error: unknown): ProxyFailure {
  const code = systemCodeOf(error);
  return new ProxyFailure(`gives no answer (${code ?? messageOf(error)})`, code === 'ECONNRESET');
}
