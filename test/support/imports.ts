import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, beforeEach } from '@jest/globals';
import type { ImportRequest } from '../../src/server/admin/import.js';
import { Cli } from '../cli/cli.js';
import { importBuilt } from './built.js';
import type { TestShed } from './shed.js';

const { importFrom } = await importBuilt('server/admin/import');

function settingsOf({ running, dataDir, url }: TestShed, more = {}) {
  const DATABASE_URL = running.settings.env.DATABASE_URL!;
  const fetching = { SHED_FETCH_ALLOW: '127.0.0.1', SHED_IMPORT_RATE: 'off' };
  return { DATABASE_URL, SHED_DATA_DIR: dataDir, SHED_URL: url, ...fetching, ...more };
}

/** The `shed` command with a shed's settings, as its operator has it. */
export function operatorOf(shed: TestShed, more: Record<string, string> = {}) {
  return new Cli(shed.admin, settingsOf(shed, more));
}

/** `shed admin import` without starting a process. Returns the outcomes by `owner/name`. */
export async function importInto(
  shed: TestShed,
  url: string,
  { names = [], env, ...request }: Partial<Omit<ImportRequest, 'names'>> & { names?: string[]; env?: object } = {},
) {
  const wanted = names.map((full) => ({ owner: full.split('/')[0]!, name: full.split('/')[1]! }));
  const outcomes = await importFrom(
    settingsOf(shed, env),
    { url, names: wanted, owners: [], existingOwners: [], concurrency: 4, ...request },
    { progress() {}, finished() {} },
  );
  return Object.fromEntries(outcomes.map((outcome) => [`${outcome.owner}/${outcome.name}`, outcome]));
}

export function statuses(outcomes: Awaited<ReturnType<typeof importInto>>) {
  const show = ({ status, error }) => (error ? `${status} ${error.code ?? error.stack}` : status);
  return Object.fromEntries(Object.entries(outcomes).map(([name, outcome]) => [name, show(outcome as never)]));
}

type Meddler = (
  url: string,
  body: Buffer,
  response: ServerResponse,
) => Buffer | number | undefined | Promise<Buffer | number | undefined>;

/** Stands between an import and its source. `meddle` may give another body, or a status in its place. */
export function useRelay(target: () => string) {
  const relay = { url: '', requests: [] as string[], meddle: (() => undefined) as Meddler };
  const server = createServer(async ({ url = '', headers: { authorization } }, response) => {
    relay.requests.push(url);
    const reply = await fetch(target() + url, { headers: authorization ? { authorization } : {} }).catch(() => null);
    const body = await reply?.arrayBuffer().then(Buffer.from, () => null);
    // A connection that broke is passed on as one. Left unanswered, the import would wait, and hold its lock.
    if (!reply || !body) return void response.destroy();
    const instead = await relay.meddle(url, body, response);
    if (typeof instead === 'number') response.writeHead(instead).end();
    else response.writeHead(reply.status).end(instead ?? body);
  });
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    relay.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  beforeEach(() => void Object.assign(relay, { requests: [], meddle: () => undefined }));
  afterAll(() => server.close().closeAllConnections());
  return relay;
}

export const carriesContent = (url: string) => /cmd=getbundle|\/archive/.test(url);
