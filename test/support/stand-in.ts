import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll } from '@jest/globals';
import type { TestShed } from './shed.js';

/** A lie may answer a request from another shed, ask for another path, or change the reply. */
export interface Lie {
  from?: (path: string) => TestShed | undefined;
  ask?: (text: string) => string;
  reply?: (path: string, body: Buffer) => Buffer | string | number | undefined;
}

/** Stands at one address for a shed that may be dishonest, or may be replaced. It passes on what real sheds answer. */
export class StandIn {
  url!: string;
  lie: Lie = {};
  requests: string[] = [];
  shed?: TestShed;

  private readonly server = createServer(async (request, response) => {
    const { from, ask = (text) => text, reply } = this.lie;
    const [path, sent] = [request.url!, String(await buffer(request))];
    this.requests.push(path);
    const { authorization = '', 'content-type': type = '' } = request.headers;
    const shed = from?.(path) ?? this.shed;
    if (!shed?.running) return void response.writeHead(503).end();
    const answer = await fetch(shed.running.address + ask(path), {
      method: request.method,
      headers: { ...(authorization && { authorization }), ...(type && { 'content-type': type }) },
      body: sent ? ask(sent) : undefined,
    });
    const body = Buffer.from(await answer.arrayBuffer());
    const instead = reply?.(path, body) ?? body;
    if (typeof instead === 'number') response.writeHead(instead).end();
    else response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') ?? '' }).end(instead);
  });

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }
}

export function useStandIn() {
  const standIn = new StandIn();
  beforeAll(() => standIn.start());
  afterAll(() => standIn.stop());
  return standIn;
}

export const isOfLog = (path: string) => /^\/tlog\/|^\/api\/v1\/log\b/.test(path);

/** Makes `twin` sign with the key of `shed`, as whoever has broken into that could. */
export async function shareKey(shed: TestShed, twin: TestShed) {
  const [{ value }] = await shed.sql("SELECT value FROM facts WHERE name = 'log-key'");
  await twin.sql("UPDATE facts SET value = $1 WHERE name = 'log-key'", [value]);
}
