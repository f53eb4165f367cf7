import { MIGRATIONS } from '../../migrations/index.js';
import { isPush } from '../ingest/sources/push-signature.js';
import type { Environment } from '../platform/config/settings.js';
import { type RunningServer, startServer } from '../platform/serving/start-server.js';
import { FirstAdmin } from '../registry/users/first-admin.js';
import { AppModule } from './app.module.js';
import { CACHE_KEYS } from './cache-keys/cache-keys.js';
import { serveSite } from './site.js';

export interface RunningShed extends RunningServer {
  /** The password of `admin` is set only on the start that generates it. */
  adminPassword?: string;
}

/** Starts the whole shed: the core, every module around it, and the site. */
export async function startShed(environment: Environment): Promise<RunningShed> {
  const assembly = {
    module: AppModule,
    migrations: MIGRATIONS,
    cacheKeys: CACHE_KEYS,
    keepsBody: isPush,
    mount: serveSite,
  };
  const server = await startServer(assembly, environment);
  return { ...server, adminPassword: server.app.get(FirstAdmin).newPassword };
}
