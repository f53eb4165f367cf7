import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, request as forward } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach } from '@jest/globals';

/** A status to answer with, or what to do to the real reply. `cut` and `stall` come halfway through its body. */
export type Fault = number | 'cut' | 'stall' | 'flip' | 'hang-up' | 'ignore-range' | undefined;

export interface Passage {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  fault: Fault;
  /** How many bytes of the real body were passed on. */
  sent: number;
}

/**
 * Stands between the command and loopback servers: as a forward proxy, or as another address of `target`. It passes
 * everything on, unless `fault` says otherwise.
 */
export function useProxy(target: () => string) {
  const proxy = { url: '', passages: [] as Passage[], fault: (() => undefined) as (url: string) => Fault };
  const note = ({ method = '', url = '', headers }: IncomingMessage) => {
    const passage = { method, url, headers, fault: proxy.fault(url), sent: 0 };
    proxy.passages.push(passage);
    return passage;
  };
  const server = createServer(async (request, response) => {
    const passage = note(request);
    const { method, fault } = passage;
    const url = new URL(passage.url, target());
    if (typeof fault === 'number')
      return void request.resume().on('end', () => response.writeHead(fault).end('Not now'));
    if (fault === 'hang-up' || !['localhost', '127.0.0.1'].includes(url.hostname)) return void response.destroy();
    const { range, ...rest } = request.headers;
    const headers = { ...rest, ...(range && fault !== 'ignore-range' && { range }) };
    try {
      const options = {
        host: '127.0.0.1',
        port: url.port,
        path: url.pathname + url.search,
        method,
        headers,
        agent: false,
      };
      const [reply] = await once(request.pipe(forward(options)), 'response');
      const body = await buffer(reply);
      if (fault === 'flip') body[body.length >> 1] ^= 1;
      passage.sent = fault === 'cut' || fault === 'stall' ? body.length >> 1 : body.length;
      delete reply.headers['transfer-encoding'];
      response.writeHead(reply.statusCode, { ...reply.headers, 'content-length': body.length });
      response.write(body.subarray(0, passage.sent), () => fault === 'cut' && response.socket?.end());
      if (passage.sent === body.length) response.end();
    } catch {
      response.destroy();
    }
  }).on('connect', (request, socket) => {
    note(request);
    const far = connect(Number(request.url!.split(':').at(-1)), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      far.pipe(socket).pipe(far);
    });
    far.on('error', () => socket.destroy());
    socket.on('error', () => far.destroy()).on('close', () => far.destroy());
  });
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    proxy.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  beforeEach(() => void Object.assign(proxy, { passages: [], fault: () => undefined }));
  afterAll(() => server.close().closeAllConnections());
  return proxy;
}

/** Gives each of these faults once, to the first requests whose URL holds `part`. */
export function inTurn(part: string, ...faults: Fault[]) {
  return (url: string) => (url.includes(part) ? faults.shift() : undefined);
}

/** A shed that hides what it is gets taken for a Tool Shed, whose protocol it speaks. */
export const asToolShed = (url: string) => (url.includes('/api/v1/') ? 404 : undefined);
