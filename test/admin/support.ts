import { join } from 'node:path';
import pg from 'pg';
import { sha256Of } from '../../src/formats/files.js';
import { tagOf } from '../../src/formats/version-tags.js';
import type { RunningShed } from '../../src/server/start-shed.js';
import { Cli } from '../cli/cli.js';
import { importBuilt } from '../support/built.js';
import { Client } from '../support/client.js';
import { closers } from '../support/closers.js';
import { tempFolder } from '../support/folders.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { reachableFolder } from '../support/server-process.js';
import { createDatabase } from '../support/shed.js';

const { backUp } = await importBuilt('server/admin/backup');
const { check } = await importBuilt('server/admin/check');
const { prune } = await importBuilt('server/admin/prune');
const { restore } = await importBuilt('server/admin/restore');
export const { withStores } = await importBuilt('server/admin/stores');
const { startShed } = await importBuilt('server/start-shed');

const TOKEN = 'the-admin-token-of-a-shed-with-an-operator';

/** The settings of one shed, and what its operator can do there. The commands run in this process, except for `cli`. */
export class Site {
  readonly env: Record<string, string>;
  admin!: Client;
  private running?: RunningShed;

  /** Without a DATABASE_URL, it has an embedded database. */
  constructor(env: Record<string, string> = {}) {
    const fixed = { SHED_URL: 'https://shed.example.org', SHED_ADMIN_TOKEN: TOKEN, SHED_LOG_LEVEL: 'error' };
    this.env = { SHED_DATA_DIR: reachableFolder(), SHED_PORT: '0', ...fixed, ...env };
  }

  static async external(env: Record<string, string> = {}) {
    const { url, drop } = await createDatabase();
    closers.push(drop);
    return new Site({ DATABASE_URL: url, ...env });
  }

  async start() {
    closers.push(() => this.stop());
    this.running = await startShed(this.env);
    this.admin = this.as(TOKEN, 'admin');
    return this;
  }

  async stop() {
    await this.running?.stop();
    this.running = undefined;
  }

  as(token: string | undefined, name = '') {
    return new Client(this.running!.address, token, name);
  }

  get cli() {
    return new Cli({ url: this.env.SHED_URL!, token: undefined }, this.env);
  }

  get dataDir() {
    return this.env.SHED_DATA_DIR!;
  }

  blobPath(sha256: string) {
    return join(this.dataDir, 'blobs', sha256.slice(0, 2), sha256);
  }

  backUp(file = join(tempFolder(), 'shed.tar')) {
    return withStores(this.env, 'existing', (stores) => backUp(stores, file, `${file}.partial`));
  }

  restore = (file: string) => restore(this.env, file);
  check = () => withStores(this.env, 'existing', check);
  prune = (dryRun = false) => withStores(this.env, 'existing', (stores) => prune(stores, dryRun));

  /** Only to an external database. */
  async connect() {
    const client = new pg.Client(this.env.DATABASE_URL);
    await client.connect();
    return client;
  }

  async sql(text: string) {
    const client = await this.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }
}

/** Text that COPY has to escape. */
export const AWKWARD_TEXT = 'Tab\t, line\n\\.\nbackslash \\N, "quotes", é and 🧬';

/** Two revisions of admin/sort, a private third, and a suite that pins the second. */
export async function populate(admin: Client) {
  const path = await admin.create('sort', { description: AWKWARD_TEXT, tags: ['A new tag'] });
  const first = await admin.publish(path, tool('sort', '1', { 'data.txt': 'shared', empty: '' }));
  const second = await admin.publish(path, tool('sort', '2', { 'data.txt': 'shared' }));
  const hidden = await admin.publish(path, tool('sort', '3'), { version: '3', public: false });
  const suite = await admin.publish(await admin.create('suite_all'), dependencies('admin/sort'), { version: '1' });
  return { path, first, second, hidden, suite };
}

export const CATALOGUE_TABLES =
  'annotations edits terms lists favourites guide_sets sources source_runs webhooks deliveries jobs'.split(' ');

/** A row in each of those. The URLs are on loopback, which the shed does not fetch. */
export async function populateCatalogue(admin: Client, path: string) {
  await admin.patch(`${path}/annotations`, { notes: AWKWARD_TEXT }).expect(200);
  await admin.post('/lists', { title: 'All', items: [{ owner: 'admin', name: 'sort' }] }).expect(201);
  await admin.put('/me/favourites/admin/sort').expect(200);
  await admin
    .put('/guides')
    .attach('archive', tarball({ 'pages/index.md': AWKWARD_TEXT }), 'guides')
    .expect(200);
  for (const kind of ['sources', 'webhooks']) await admin.post(`/${kind}`, { url: admin.url }).expect(201);
  await admin.post('/webhooks/1/ping').expect(202);
}

/** Every revision as the API shows it, with the hash of the archive, the OCI manifest and the signature that are served. */
export async function revisionsOf(admin: Client) {
  const revisions: Record<string, Record<string, unknown>> = {};
  for (const { owner, name, description } of (await admin.read('/installables?limit=1000')).items) {
    const path = `/installables/${owner}/${name}/revisions`;
    for (const { version } of (await admin.read(`${path}?limit=1000`)).items) {
      const url = `${path}/${encodeURIComponent(version)}`;
      const revision = await admin.read(url);
      const manifest = await fetch(`${admin.url}/v2/${owner}/${name}/manifests/${tagOf(version)}`);
      revisions[`${owner}/${name}@${version}`] = {
        ...revision,
        description,
        servedArchive: sha256Of(await admin.bytes(`${url}/archive`)),
        servedManifest: sha256Of(await manifest.bytes()),
        servedSignature: revision.signed ? String(await admin.bytes(`${url}/signature`)) : undefined,
      };
    }
  }
  return revisions;
}
