import type { Response } from 'supertest';
import { Client } from '../../support/client.js';
import type { Span } from './facts.js';

export type Method = Parameters<Client['request']>[0];

export interface Person {
  name: string;
  token?: string;
}

export interface Sending {
  json?: object;
  /** A form is sent as multipart, with each Buffer as a file. */
  form?: Record<string, string | boolean | Buffer>;
  headers?: Record<string, string>;
  /** These codes of refusal are right for this request. Any other is a fault. */
  may?: string[];
}

export interface Reply extends Span {
  ok: boolean;
  status: number;
  code?: string;
  body: Response['body'];
  bytes: Buffer;
}

// Any request may be refused with these, which say that nothing was changed.
const TRY_AGAIN = ['busy', 'rights-changed'];
const PATIENCE_MS = 120_000;

export function count(tally: Map<string, number>, key: string) {
  tally.set(key, (tally.get(key) ?? 0) + 1);
}

/** The traffic is every request of a soak. It keeps what was acknowledged, what was refused, and what went wrong. */
export class Traffic {
  readonly faults: string[] = [];
  readonly refusals = new Map<string, number>();
  /** Each request that was not a GET and succeeded is here, as `METHOD path`. */
  readonly acknowledged: string[] = [];
  sent = 0;
  private ticks = 0;

  async send(url: string, who: Person, method: Method, path: string, sending: Sending): Promise<Reply> {
    const { json, form = {}, headers = {}, may = [] } = sending;
    const request = new Client(url, who.token, who.name).request(method, path).set(headers).timeout(PATIENCE_MS);
    if (json) void request.send(json);
    for (const [name, value] of Object.entries(form)) {
      void (Buffer.isBuffer(value) ? request.attach(name, value, name) : request.field(name, value));
    }

    const what = `${method.toUpperCase()} ${path}`;
    const start = ++this.ticks;
    this.sent++;
    const reply = await request.responseType('blob').catch((error: Error) => {
      throw new Error(`${what} got no reply: ${error.message}`);
    });
    const [end, { status }] = [++this.ticks, reply];
    const bytes = Buffer.isBuffer(reply.body) ? reply.body : Buffer.alloc(0);
    const body = reply.type.endsWith('json') ? JSON.parse(String(bytes)) : undefined;
    const ok = status < 300;
    const code = ok ? undefined : (body?.code ?? `${status}`);

    if (ok && method !== 'get') this.acknowledged.push(what.replace(/\?.*/, ''));
    if (!ok) count(this.refusals, code);
    const answer = `${status} ${body?.code ?? ''} ${body?.detail ?? (ok ? '' : bytes)}`;
    if (status >= 500) this.faults.push(`Server error: ${what}: ${answer}`);
    else if (!ok && ![...may, ...TRY_AGAIN].includes(code)) {
      this.faults.push(`Refused: ${what}: ${answer}`);
    }
    return { start, end, ok, status, code, body, bytes };
  }
}
