/** An exchange is a request that is paced, and tried again when its failure may pass. */
import { setTimeout } from 'node:timers/promises';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Pacer, PAUSES_MS, RETRIES_AFTER_500, waitAskedBy } from '../../formats/pacing.js';
import { BrokenExchange, type Incoming, type Outgoing, send } from './transport.js';

export interface Exchange extends Outgoing {
  /** A request is repeatable if sending it twice does no harm. */
  repeatable: boolean;
  /** Gives the number of bytes kept so far, for a download that goes on where it broke off. */
  position?: () => number;
}

const LONGEST_WAIT_MS = 60_000;
// After this many requests in a row have failed for good, further ones get one attempt, and then none.
const [DOUBTFUL_AFTER, DOWN_AFTER] = [8, 24];

/** All requests to one origin share its pace and its count of failures. */
class Server extends Pacer {
  hasAnswered = false;
  failuresInARow = 0;
}

const servers = new Map<string, Server>();

function serverAt({ origin }: URL): Server {
  const server = servers.get(origin) ?? new Server();
  servers.set(origin, server);
  return server;
}

export function pace(url: string, requestsPerSecond: number): void {
  serverAt(new URL(url)).rate = requestsPerSecond;
}

/** Gives `read` the first reply that is not worth another attempt, and a further one if its body breaks off. */
export async function exchange<Result>(request: Exchange, read: (reply: Incoming) => Promise<Result>): Promise<Result> {
  const { url, signal, repeatable, position = () => 0 } = request;
  const server = serverAt(url);
  if (server.failuresInARow >= DOWN_AFTER) throw new ShedError('unreachable', `${url.origin} has stopped answering.`);
  for (let failures = 0; ; failures++) {
    await server.takeTurn(signal);
    const start = position();
    let pauseMs = server.failuresInARow < DOUBTFUL_AFTER ? PAUSES_MS[failures] : undefined;
    let reply: Incoming | undefined;
    try {
      reply = await send(start === 0 ? request : resuming(request, start));
      server.hasAnswered = true;
      const { status } = reply;
      const askedMs = waitAskedBy(reply.headers);
      // A 429 says that nothing was done, so even a write may be sent again.
      const mayPass = status === 429 || (repeatable && (status === 408 || (status >= 500 && status !== 501)));
      if (status === 500 && failures >= RETRIES_AFTER_500) pauseMs = undefined;
      if (!mayPass || pauseMs === undefined || askedMs > LONGEST_WAIT_MS) {
        server.failuresInARow = mayPass && status !== 500 ? server.failuresInARow + 1 : 0;
        return await read(reply);
      }
      server.noteRefusal(status, askedMs, pauseMs);
    } catch (error) {
      if (!(error instanceof BrokenExchange)) throw error;
      if (position() > start) [failures, pauseMs] = [-1, 0];
      if (!repeatable || pauseMs === undefined || !(error.wasConnected || server.hasAnswered)) {
        server.failuresInARow++;
        const what = reply ? `A reply from ${url.origin} broke off` : `No answer from ${url.origin}`;
        throw new ShedError('unreachable', `${what}: ${error.message}.`);
      }
    } finally {
      reply?.close();
    }
    await setTimeout(pauseMs, undefined, { signal });
  }
}

function resuming(request: Exchange, start: number): Exchange {
  return { ...request, headers: { ...request.headers, Range: `bytes=${start}-` } };
}
