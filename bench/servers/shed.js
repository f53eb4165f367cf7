import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { formWith, json } from '../support/http.js';
import { ROOT } from '../support/paths.js';
import { Child, freePort } from '../support/processes.js';
import { ACCOUNT, ToolShedApi } from './tool-shed-api.js';

const PROBE = new URL('probe.js', import.meta.url).href;
export const WITHOUT_LOG = { NODE_OPTIONS: `--import=${new URL('without-log.js', import.meta.url).href}` };
const ADMIN_TOKEN = randomBytes(24).toString('hex');

/** `shed serve` with its defaults, except that the rate limit is out of reach. It is still counted against. */
export class Shed {
  /** `root` is the checkout whose build serves the data. */
  static async start(name, { databaseUrl, dataDir, root = ROOT }, settings = {}) {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const env = {
      NODE_ENV: 'production',
      DATABASE_URL: databaseUrl,
      SHED_DATA_DIR: dataDir,
      SHED_URL: url,
      SHED_PORT: `${port}`,
      SHED_ADMIN_TOKEN: ADMIN_TOKEN,
      SHED_RATE_LIMIT: '1000000000',
      ...settings,
    };
    const stdio = ['ignore', 'pipe', 'pipe', 'ipc'];
    const child = new Child(process.execPath, ['--import', PROBE, join(root, 'bin/shed.js'), 'serve'], { env, stdio });
    await child.until(() => child.output.includes('is ready at'));
    return Object.assign(new Shed(), { name, url, child, adminToken: ADMIN_TOKEN });
  }

  /** A request to our own API, as the site admin. */
  admin(path, body, method) {
    return json(`${this.url}/api/v1${path}`, { body, method, headers: { Authorization: `Bearer ${ADMIN_TOKEN}` } });
  }

  publish({ owner, name }, archive) {
    return this.admin(`/installables/${owner}/${name}/revisions`, formWith('archive', archive));
  }

  /** Makes an ordinary account, and returns the Tool Shed API as its holder sees it. */
  async signUp() {
    const { name, password } = ACCOUNT;
    await this.admin('/users', ACCOUNT);
    const session = await json(`${this.url}/api/v1/auth/login`, { body: { name, password } });
    const headers = { Authorization: `Bearer ${session.token}` };
    const { token } = await json(`${this.url}/api/v1/tokens`, { body: { name }, headers });
    const [category] = await json(`${this.url}/api/categories`);
    return new ToolShedApi(this.url, token, category.id);
  }

  /** Calls a function of probe.js inside the server. */
  async probe(name) {
    this.child.process.send(name);
    const [{ result }] = await once(this.child.process, 'message', { signal: AbortSignal.timeout(60_000) });
    return result;
  }
}
