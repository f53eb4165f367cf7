/** Every route has a pace, and a reply that is long is sent in parts at that pace. */
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createParamDecorator } from '@nestjs/common';
import type { Request, RequestHandler, Response } from 'express';
import { systemCodeOf } from '../../formats/errors/shed-error.js';
import { jsonParts } from '../../formats/json-parts.js';
import { type CostlyReads, Read } from './costly-reads.js';
import { FREE_WEIGHT, MIB, type Pace, UNPACED } from './pace.js';

const CHUNK_CHARACTERS = 64 * 1024;
const PARTS_PER_STEP = 8;
/** A text up to this length is sent whole, with its length and an ETag. A longer one makes its read costly. */
const WHOLE_CHARACTERS = MIB;

type Parts = Iterable<string> | AsyncIterable<string>;

const reads = new WeakMap<ServerResponse, Read>();

export function paceOf(response: ServerResponse): Pace {
  return reads.get(response) ?? UNPACED;
}

export const ThePace = createParamDecorator((_, context) => paceOf(context.switchToHttp().getResponse()));

/** Returns the route with a pace for each of its requests. */
export function paced(costlyReads: CostlyReads, route: RequestHandler): RequestHandler {
  return async (request, response, next) => {
    const read = new Read(costlyReads, response, () => partyOf(request));
    reads.set(response, read);
    try {
      await route(request, response, next);
    } finally {
      // The place is left when the work ends. If a hang-up freed it, hanging up would get round the bound.
      read.end();
    }
  };
}

export function sendJsonInParts(response: Response, reply: unknown): Promise<void> {
  return sendText(response.type('json'), jsonParts(reply));
}

/** Returns the user whom the guard has found, or else the client's address. */
function partyOf(request: Request & { access?: { caller: { name: string } | null } }): string {
  return request.access?.caller ? `user ${request.access.caller.name}` : (request.ip ?? '');
}

/** Sends a text that is made as the client takes it. A failure within its first MiB still gets an error reply. */
export async function sendText(response: Response, parts: Parts): Promise<void> {
  const chunks = chunksOf(parts, paceOf(response));
  let start = '';
  while (start.length <= WHOLE_CHARACTERS) {
    const next = await chunks.next();
    if (next.done) {
      response.send(start);
      return;
    }
    start += next.value;
  }
  reads.get(response)?.keep(start.length);
  const type = response.get('Content-Type') ?? 'text/plain';
  response.setHeader('Content-Type', type.includes('charset=') ? type : `${type}; charset=utf-8`);
  await sendStream(response, response.req.method === 'HEAD' ? [] : startingWith(start, chunks));
}

async function* chunksOf(parts: Parts, pace: Pace): AsyncGenerator<string, void> {
  let [chunk, count] = ['', 0];
  for await (const part of parts) {
    chunk += part;
    if (pace.isCostly && ++count % PARTS_PER_STEP === 0) await pace.step();
    if (chunk.length < CHUNK_CHARACTERS) continue;
    await pace.work((chunk.length * FREE_WEIGHT) / WHOLE_CHARACTERS);
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}

async function* startingWith(start: string, rest: AsyncIterable<string>): AsyncGenerator<string> {
  yield start;
  yield* rest;
}

/** Sends a stream as the reply's body. A client that hangs up is not a failure. */
export async function sendStream(response: Response, content: AsyncIterable<Uint8Array | string> | []): Promise<void> {
  const read = reads.get(response);
  try {
    await pipeline(read?.isCostly && !Array.isArray(content) ? read.sending(content) : content, response);
  } catch (error) {
    if (!['ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE'].includes(systemCodeOf(error) ?? '')) throw error;
  } finally {
    if (content instanceof Readable) content.destroy();
  }
}
