import type { IncomingMessage, RequestListener } from 'node:http';
import type { Type } from '@nestjs/common';
import { APP_FILTER, NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import compression from 'compression';
import type { Express, NextFunction, Request, Response } from 'express';
import helmet from 'helmet';
import type { Settings } from '../config/settings.js';
import type { Migration } from '../database/connection.js';
import type { Database } from '../database/database.js';
import { prepareReads } from '../database/prepared-statements.js';
import { type WriteKeys, WriteWatcher } from '../database/write-watcher.js';
import { CostlyReads } from '../http/costly-reads.js';
import { ProblemFilter, reportByPath } from '../http/problems.js';
import { Allowance, limitRequests } from '../http/rate-limit.js';
import { type ReplyKeys, ResponseCache } from '../http/response-cache.js';
import { createLog, forNest } from '../monitoring/log.js';
import { Metrics } from '../monitoring/metrics.js';
import { PlatformModule } from '../platform.module.js';
import { splitRoutes } from './express-app.js';
import { FrontDoor, type FrontDoorParts } from './front-door.js';
import { serveOpenApi } from './openapi.js';
import { RouteAdapter } from './route-adapter.js';

/** An assembly says which shed to run: the core alone, or the core with all that surrounds it. */
export interface Assembly {
  module: Type;
  migrations: Migration[];
  /** Without keys, any write drops every cached reply. */
  cacheKeys?: ReplyKeys & WriteKeys;
  /** Says whether a route reads this request's body itself, so that it must not be parsed as JSON. */
  keepsBody?: (request: IncomingMessage) => boolean;
  /** Adds handlers that come before the routes. */
  mount?: (app: NestExpressApplication, publicUrl: string) => void;
}

/** Returns the application and its request handler, ready but not listening. */
export async function createApp(
  { module, cacheKeys, keepsBody, mount }: Assembly,
  settings: Settings,
  database: Database,
  application: Express,
): Promise<{ app: NestExpressApplication; handle: RequestListener }> {
  prepareReads(database.source);
  const log = createLog(settings);
  const caching = cachingFor(settings, database, cacheKeys);
  const costlyReads = new CostlyReads(settings);
  const providers = [
    { provide: APP_FILTER, useClass: ProblemFilter },
    // As a provider, the watcher is stopped with the application.
    ...(caching ? [{ provide: WriteWatcher, useValue: caching.watcher }] : []),
  ];
  const root = { module, imports: [await PlatformModule.with(settings, database)], providers };
  const adapter = new RouteAdapter(application, costlyReads, settings.url);
  const app = await NestFactory.create<NestExpressApplication>(root, adapter, {
    logger: forNest(log),
    abortOnError: false,
    bodyParser: false,
  });
  const { SHED_RATE_LIMIT: rateLimit, SHED_TRUSTED_PROXIES: proxies } = settings.env;
  // In any other mode, Express's last handler of errors would send a stack, with the server's paths.
  app.set('env', 'production');
  app.set('trust proxy', proxies);
  app.use(
    helmet({
      // HTTPS is the reverse proxy's business, and a shed on localhost has none.
      strictTransportSecurity: false,
      // This policy is for data. The site and the API's page set their own.
      contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: "'none'", frameAncestors: "'none'" } },
      // Galaxy's pages show the images in tool help.
      crossOriginResourcePolicy: false,
      // Every reply would pay for these headers, which no current browser needs.
      originAgentCluster: false,
      xDnsPrefetchControl: false,
      xDownloadOptions: false,
      xFrameOptions: false,
      xPermittedCrossDomainPolicies: false,
      xXssProtection: false,
    }),
  );
  app.use((_: Request, response: Response, next: NextFunction) => {
    // Without a word from us, a CDN may keep a reply for as long as it likes. Routes that allow that say so.
    response.setHeader('Cache-Control', 'private, no-cache');
    next();
  });
  const allowance = rateLimit === 'off' ? undefined : new Allowance('requests', rateLimit, 60);
  if (allowance) app.use(limitRequests(allowance), reportByPath);
  app.use(
    compression({ filter: (_, response) => response.get('Content-Type')?.startsWith('application/json') ?? false }),
  );
  app.useBodyParser('json', {
    limit: '2mb',
    type: (request) => !keepsBody?.(request) && !!(request as Request).is('application/json'),
  });
  serveOpenApi(app, settings.url);
  mount?.(app, settings.url);
  await app.init();
  splitRoutes(application);
  await caching?.watcher.watch();

  const metrics = app.get(Metrics);
  metrics.gauge('shed_cache_bytes', 'The size of the cache', () => caching?.cache.bytes ?? 0);
  metrics.gauge('shed_cache_in_use', '1 unless the cache is off or out of touch with the database', () =>
    Number(caching?.watcher.isCurrent ?? 0),
  );
  metrics.gauge('shed_costly_reads', 'The costly reads that are being worked on', () => costlyReads.working);
  metrics.gauge('shed_costly_reads_waiting', 'The costly reads that wait for a place', () => costlyReads.waiting);
  return { app, handle: new FrontDoor({ settings, application, log, metrics, allowance, caching }).handle };
}

function cachingFor({ env }: Settings, database: Database, keys: Assembly['cacheKeys']): FrontDoorParts['caching'] {
  if (env.SHED_CACHE_MIB === 0) return undefined;
  const cache = new ResponseCache(env.SHED_CACHE_MIB * 1024 * 1024, keys);
  const watcher = new WriteWatcher(database.url, cache, keys);
  database.events.afterAny((events) => watcher.hearOwn(events));
  return { cache, watcher };
}
