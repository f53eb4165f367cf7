/**
 * git never reaches the network itself. Its proxy is this relay on loopback, which passes the reads of one repository
 * to the Fetcher and refuses all else. So the rules for addresses, redirects, time and size are the same as anywhere.
 */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { FetchError } from '../../../formats/errors/fetch-error.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import type { Body, Fetcher } from '../../../platform/outbound/fetcher.js';

const REFS = '/info/refs?service=git-upload-pack';
/** The relay passes the smart protocol's one POST and the dumb protocol's files, except `http-alternates`. */
const READS =
  /^\/(git-upload-pack|HEAD|objects\/(info\/packs|[0-9a-f]{2}\/[0-9a-f]+|pack\/pack-[0-9a-f]+\.(idx|pack)))$/;
const HEADERS = ['accept', 'content-type', 'content-encoding', 'git-protocol'];

export interface GitRemote {
  url: string;
  fetcher: Fetcher;
  maxMib: number;
  seconds: number;
  signal: AbortSignal;
}

/** Gives `work` the URL and the proxy for git. If `work` fails because a fetch did, the fetch's error is thrown. */
export async function throughRelay<Result>(
  remote: GitRemote,
  work: (url: string, proxy: string) => Promise<Result>,
): Promise<Result> {
  // No other local process can guess this origin, and no name server knows it.
  const origin = `http://${randomBytes(16).toString('hex')}.invalid`;
  const relay = new Relay(remote, origin);
  const server = createServer((request, response) => void relay.pass(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await work(origin, `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } catch (error) {
    throw relay.failure ?? error;
  } finally {
    server.close().closeAllConnections();
  }
}

class Relay {
  failure?: ShedError;
  private base: string;
  private bytesLeft: number;

  constructor(
    private readonly remote: GitRemote,
    private readonly origin: string,
  ) {
    this.base = remote.url;
    this.bytesLeft = remote.maxMib * 1024 * 1024;
  }

  async pass(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = request.url?.startsWith(`${this.origin}/`) ? request.url.slice(this.origin.length) : '';
    try {
      if (path === REFS || READS.test(path)) await this.forward(path, request, response);
      else response.writeHead(404).end();
    } catch (error) {
      // The dumb protocol asks for objects that may be in a pack instead.
      const isRoutine = error instanceof FetchError && error.status === 404 && path.startsWith('/objects/');
      if (error instanceof ShedError && !isRoutine) this.failure ??= error;
      if (response.headersSent) response.destroy();
      else response.writeHead(isRoutine ? 404 : 502).end();
    }
  }

  private async forward(path: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { fetcher, seconds, signal } = this.remote;
    const passed = HEADERS.flatMap((name): [string, string][] =>
      request.headers[name] ? [[name, String(request.headers[name])]] : [],
    );
    // Some hosts serve the protocol only to a client that calls itself git.
    const headers = { ...Object.fromEntries(passed), 'User-Agent': request.headers['user-agent'] ?? 'git' };
    const body = request.method === 'POST' ? await buffer(request) : undefined;
    const options = { headers, body, seconds, signal, once: true, maxBytes: Infinity };
    await fetcher.fetch(this.base + path, options, (content, reply) => {
      // A repository that has moved redirects the first request, and the rest go to its new place.
      if (path === REFS) this.base = reply.url.origin + reply.url.pathname.replace(/\/info\/refs$/, '');
      response.writeHead(200, { 'Content-Type': reply.headers['content-type'] ?? 'text/plain' });
      return pipeline(this.counted(content), response);
    });
  }

  private async *counted(content: Body): Body {
    for await (const chunk of content) {
      if ((this.bytesLeft -= chunk.length) < 0) {
        throw new ShedError(
          'source-too-large',
          `The repository is larger than SHED_MAX_GIT_MIB, ${this.remote.maxMib}.`,
        );
      }
      yield chunk;
    }
  }
}
