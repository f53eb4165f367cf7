import type { RequestListener } from 'node:http';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import compression from 'compression';
import type { NextFunction, Request, Response } from 'express';
import helmet from 'helmet';
import { isPush } from '../catalog/sources/push-signature.js';
import type { Settings } from '../platform/config/settings.js';
import { ChangeWatcher } from '../platform/database/changes.js';
import type { Database } from '../platform/database/database.js';
import { prepareReads } from '../platform/database/prepared-statements.js';
import { Allowance, limitRequests } from '../platform/http/rate-limit.js';
import { ResponseCache } from '../platform/http/response-cache.js';
import { createLog, forNest } from '../platform/monitoring/log.js';
import { Metrics } from '../platform/monitoring/metrics.js';
import { PlatformModule } from '../platform/platform.module.js';
import { AppModule } from './app.module.js';
import { FrontDoor, type FrontDoorParts } from './front-door.js';
import { serveOpenApi } from './openapi.js';
import { serveSite } from './site.js';

/** The application and its request handler, ready but not listening. */
export async function createApp(
  settings: Settings,
  database: Database,
): Promise<{ app: NestExpressApplication; handle: RequestListener }> {
  prepareReads(database.source);
  const log = createLog(settings);
  const caching = cachingFor(settings, database);
  // As a provider, the watcher is stopped with the application.
  const providers = caching ? [{ provide: ChangeWatcher, useValue: caching.watcher }] : [];
  const root = { module: AppModule, imports: [await PlatformModule.with(settings, database)], providers };
  const app = await NestFactory.create<NestExpressApplication>(root, {
    logger: forNest(log),
    abortOnError: false,
    bodyParser: false,
  });
  const { SHED_RATE_LIMIT: rateLimit, SHED_TRUSTED_PROXIES: proxies } = settings.env;
  app.set('trust proxy', proxies);
  app.use(
    helmet({
      // HTTPS is the reverse proxy's business, and a shed on localhost has none.
      strictTransportSecurity: false,
      // For data. The site and the API's page set their own.
      contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: "'none'", frameAncestors: "'none'" } },
      // Galaxy's pages show the images in tool help.
      crossOriginResourcePolicy: false,
      // Every reply would pay for these, which no current browser needs.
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
  if (allowance) app.use(limitRequests(allowance));
  app.use(
    compression({ filter: (_, response) => response.get('Content-Type')?.startsWith('application/json') ?? false }),
  );
  app.useBodyParser('json', {
    limit: '2mb',
    type: (request) => !isPush(request) && !!(request as Request).is('application/json'),
  });
  serveOpenApi(app, settings.url);
  serveSite(app, settings.url);
  await app.init();
  await caching?.watcher.watch();

  const metrics = app.get(Metrics);
  metrics.gauge('shed_cache_bytes', 'The size of the cache', () => caching?.cache.bytes ?? 0);
  metrics.gauge('shed_cache_in_use', '1 unless the cache is off or out of touch with the database', () =>
    Number(caching?.watcher.isCurrent ?? 0),
  );
  const application = app.getHttpAdapter().getInstance() as RequestListener;
  return { app, handle: new FrontDoor({ settings, application, log, metrics, allowance, caching }).handle };
}

function cachingFor({ env }: Settings, database: Database): FrontDoorParts['caching'] {
  if (env.SHED_CACHE_MIB === 0) return undefined;
  const cache = new ResponseCache(env.SHED_CACHE_MIB * 1024 * 1024);
  database.onOwnChange = () => cache.clear();
  return { cache, watcher: new ChangeWatcher(database.url, () => cache.clear()) };
}
