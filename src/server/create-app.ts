import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import helmet from 'helmet';
import type { Settings } from '../platform/config/settings.js';
import type { Database } from '../platform/database/database.js';
import { limitRequests } from '../platform/http/rate-limit.js';
import { PlatformModule } from '../platform/platform.module.js';
import { AppModule } from './app.module.js';
import { serveOpenApi } from './openapi.js';

/** The request handler, ready but not listening. */
export async function createApp(settings: Settings, database: Database): Promise<NestExpressApplication> {
  const root = { module: AppModule, imports: [await PlatformModule.with(settings, database)] };
  const app = await NestFactory.create<NestExpressApplication>(root, {
    logger: ['fatal', 'error', 'warn'],
    abortOnError: false,
    bodyParser: false,
  });
  const { SHED_RATE_LIMIT: rateLimit, SHED_TRUSTED_PROXIES: proxies } = settings.env;
  app.set('trust proxy', proxies);
  app.use(
    helmet({
      // HTTPS is the reverse proxy's business, and a shed on localhost has none.
      contentSecurityPolicy: { directives: { upgradeInsecureRequests: null, fontSrc: ["'self'"] } },
      strictTransportSecurity: false,
      // Galaxy's pages show the images in tool help.
      crossOriginResourcePolicy: { policy: 'cross-origin' },
    }),
  );
  if (rateLimit !== 'off') app.use(limitRequests(rateLimit));
  app.useBodyParser('json', { limit: '2mb' });
  serveOpenApi(app, settings.url);
  return app.init();
}
