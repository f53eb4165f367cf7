import { randomBytes } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import proxyAddress from 'proxy-addr';
import type { Settings } from '../config/settings.js';
import type { WriteWatcher } from '../database/write-watcher.js';
import type { Allowance } from '../http/rate-limit.js';
import { type ResponseCache, sendCached } from '../http/response-cache.js';
import { routeOf } from '../http/routes.js';
import type { Metrics } from '../monitoring/metrics.js';
import { watchForStall } from './stalled-clients.js';

const REQUEST_ID = /^[\w-]{1,64}$/;

export interface FrontDoorParts {
  settings: Settings;
  application: RequestListener;
  log: Logger;
  metrics: Metrics;
  /** The application spends from the same allowance, for the requests that the cache does not answer. */
  allowance: Allowance | undefined;
  caching: { cache: ResponseCache; watcher: WriteWatcher } | undefined;
}

/** Every request passes the front door, which gives it an id, tries the cache, and logs and measures it. */
export class FrontDoor {
  private readonly idPrefix = randomBytes(4).toString('hex');
  private requests = 0;

  constructor(private readonly parts: FrontDoorParts) {}

  readonly handle: RequestListener = (request, response) => {
    const { caching, allowance, metrics, log } = this.parts;
    const id = this.idOf(request);
    const reply = caching?.watcher.isCurrent ? caching.cache.find(request) : undefined;
    if (!reply) {
      this.passOn(request, response, id);
      return;
    }

    const send = (): void => {
      sendCached(request, response, reply, id);
      metrics.countHit(reply.route);
      if (log.isLevelEnabled('debug'))
        log.debug({ ...this.describe(request, id), status: response.statusCode, cached: true });
    };
    // A request over the limit goes to the application, which refuses it in the words of its protocol.
    if (allowance) allowance.spend(this.addressOf(request)).then(send, () => this.passOn(request, response, id));
    else send();
  };

  private passOn(request: IncomingMessage, response: ServerResponse, id: string): void {
    const { settings, application, caching, metrics, log } = this.parts;
    const [started, about] = [performance.now(), this.describe(request, id)];
    response.setHeader('X-Request-Id', id).once('close', () => {
      // 499 is nginx's code for a client that left before the end.
      const [ms, status] = [performance.now() - started, response.writableFinished ? response.statusCode : 499];
      metrics.observe(about.method, routeOf(request), status, ms / 1000);
      const routine = ['GET', 'HEAD'].includes(about.method) && status < 500;
      log[routine ? 'debug' : 'info']({ ...about, status, ms: Math.round(ms) });
    });
    watchForStall(request, response, settings.env.SHED_STALL_SECONDS);
    caching?.cache.record(request, response);
    application(request, response);
  }

  /** Describes a request for the log, without its query and headers because credentials travel in those. */
  private describe(
    request: IncomingMessage,
    requestId: string,
  ): Record<'requestId' | 'method' | 'path' | 'address', string> {
    const [path = ''] = (request.url ?? '').split('?', 1);
    return { requestId, method: request.method ?? '', path, address: this.addressOf(request) };
  }

  private idOf({ headers }: IncomingMessage): string {
    const given = this.parts.settings.env.SHED_TRUSTED_PROXIES > 0 ? headers['x-request-id'] : undefined;
    return typeof given === 'string' && REQUEST_ID.test(given) ? given : `${this.idPrefix}-${++this.requests}`;
  }

  /** Returns the client's address, as Express's `request.ip` would. */
  private addressOf(request: IncomingMessage): string {
    const proxies = this.parts.settings.env.SHED_TRUSTED_PROXIES;
    return proxies > 0 ? proxyAddress(request, (_, hop) => hop < proxies) : (request.socket.remoteAddress ?? '');
  }
}
