import { once } from 'node:events';
import { createServer, type RequestListener, type Server, type ServerOptions } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplication } from '@nestjs/common';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { BlobStore } from '../blobs/blob-store.js';
import { pairWithDatabase } from '../blobs/pairing.js';
import { type Environment, Settings } from '../config/settings.js';
import { DatabaseAway } from '../database/connection-failures.js';
import { migrate, SERVER_NAME, verifyingUrl } from '../database/connection.js';
import { Database } from '../database/database.js';
import { EmbeddedPostgres } from '../database/embedded-postgres.js';
import { JobRunner } from '../jobs/job-runner.js';
import { StartUp } from '../start-up.js';
import { type Assembly, createApp } from './create-app.js';
import { newExpressApp } from './express-app.js';

const GRACE_MS = 10_000;
const RETRY_MS = 500;

export interface RunningServer {
  app: INestApplication;
  settings: Settings;
  /** The address is where the server listens, which behind a proxy is not its public URL. */
  address: string;
  /** The embedded database is absent if DATABASE_URL is set. */
  postgres?: EmbeddedPostgres;
  stop(): Promise<void>;
}

export async function startServer(assembly: Assembly, environment: Environment): Promise<RunningServer> {
  const { application, serverOptions } = newExpressApp();
  // The port comes first, so that a taken one is reported before anything is created.
  const server = await listen(new Settings(environment), serverOptions);
  const { port, address, family } = server.address() as AddressInfo;
  const settings = new Settings({ ...environment, SHED_PORT: String(port) });

  const closers: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    await drain(server);
    for (const close of closers.splice(0).reverse()) await close();
  };
  try {
    const { env, dataDir } = settings;
    const postgres = env.DATABASE_URL ? undefined : await EmbeddedPostgres.start(dataDir, env.SHED_POSTGRES_BIN);
    if (postgres) closers.push(() => postgres.stop());
    const url = postgres?.url ?? verifyingUrl(env.DATABASE_URL ?? '');
    const connecting = {
      url,
      migrations: assembly.migrations,
      applicationName: SERVER_NAME,
      poolSize: env.SHED_DATABASE_POOL,
    };
    const database = await connectWithin(env.SHED_DATABASE_WAIT_SECONDS, () =>
      Database.connect(connecting, env.SHED_WAIT_SECONDS),
    );
    closers.push(() => database.close());
    await migrate(database.source);
    const { app, handle } = await createApp(assembly, settings, database, application);
    closers.push(() => app.close());

    await pairWithDatabase(app.get(BlobStore), database);
    await app.get(StartUp).run();
    if (env.SHED_RUN_JOBS) app.get(JobRunner).start();
    server.off('request', notReady).on('request', handle);
    const host = family === 'IPv6' ? `[${address}]` : address;
    return {
      app,
      settings,
      address: `http://${host}:${port}`,
      postgres,
      stop,
    };
  } catch (error) {
    await stop();
    if (error instanceof ShedError || systemCodeOf(error) === undefined) throw error;
    throw new ShedError('cannot-start', `SHED_DATA_DIR cannot be used: ${messageOf(error)}.`);
  }
}

/** Waits for a database that is late, as after a boot. It says so once for each cause. */
async function connectWithin(seconds: number, connect: () => Promise<Database>): Promise<Database> {
  const deadline = performance.now() + seconds * 1000;
  const told = new Set<string>();
  for (;;) {
    try {
      return await connect();
    } catch (error) {
      if (!(error instanceof DatabaseAway) || performance.now() >= deadline) throw error;
      if (!told.has(error.reason)) {
        console.warn(`Waiting up to ${seconds} s (SHED_DATABASE_WAIT_SECONDS) for the database: ${error.reason}.`);
      }
      told.add(error.reason);
      await sleep(RETRY_MS);
    }
  }
}

const notReady: RequestListener = (request, response) => {
  // A long migration must not get the process restarted.
  const status = request.url === '/health/live' ? 200 : 503;
  response.writeHead(status, { 'Retry-After': '1', Connection: 'close' }).end('The shed is starting.\n');
};

async function listen({ env }: Settings, options: ServerOptions): Promise<Server> {
  // A request has no time limit, because a large upload may take long. Only a client that falls silent is cut off. The
  // headers need a limit of their own, or Node would take the 0 for them too.
  const timeouts = { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: 75_000 };
  const server = createServer({ ...options, ...timeouts }, notReady).setTimeout(env.SHED_STALL_SECONDS * 1000);
  try {
    await once(server.listen(env.SHED_PORT, env.SHED_HOST), 'listening');
    return server;
  } catch (error) {
    const place = `${env.SHED_HOST}:${env.SHED_PORT}`;
    if (systemCodeOf(error) === 'EADDRINUSE')
      throw new ShedError('cannot-start', `${place} is in use. Set another SHED_PORT.`);
    throw new ShedError(
      'cannot-start',
      `Cannot listen on ${place} (${messageOf(error)}). Check SHED_HOST and SHED_PORT.`,
    );
  }
}

/** Lets the requests under way finish, for a while. */
async function drain(server: Server): Promise<void> {
  const sweeper = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweeper);
  clearTimeout(deadline);
}
