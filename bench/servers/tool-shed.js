import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installable } from '../data/catalogue.js';
import { json } from '../support/http.js';
import { CACHE, newFolder } from '../support/paths.js';
import { run } from '../support/processes.js';
import { driver } from './python.js';
import { ACCOUNT, ToolShedApi } from './tool-shed-api.js';

// What it has in production and the tests do without: a PostgreSQL driver, and uvicorn's faster parser.
const EXTRAS = ['psycopg2-binary==2.9.10', 'httptools==0.6.4'];
// Few revisions each, so that search has more repositories to find.
const MOST_REVISIONS = 3;

/** The real Tool Shed: one uvicorn process, with a database in the same PostgreSQL as ours. */
export async function startToolShed(environment, databaseUrl) {
  const extras = join(CACHE, EXTRAS.join('+'));
  if (!existsSync(extras)) {
    const install = ['-m', 'pip', 'install', '--quiet', '--no-deps', '--target', extras, ...EXTRAS];
    await run(environment.python, install, { env: process.env });
  }
  const { username, hostname, pathname } = new URL(databaseUrl);
  const connection = `postgresql://${username}@${pathname}?host=${decodeURIComponent(hostname)}`;
  const env = { PYTHONPATH: extras, TOOL_SHED_CONFIG_OVERRIDE_DATABASE_CONNECTION: connection };
  const adminKey = randomBytes(16).toString('hex');
  const folder = newFolder('peer');
  const child = environment.start('python', [driver('tool_shed_server'), adminKey], { cwd: folder, env });
  const url = await child.until(() => /Listening at (\S+)\n/.exec(child.output)?.[1]);

  const admin = (path, body, method) => json(`${url}/api${path}`, { body, method, headers: { 'X-API-Key': adminKey } });
  const user = await admin('/users', { username: ACCOUNT.name, email: ACCOUNT.email, password: ACCOUNT.password });
  const category = await admin('/categories', { name: 'Sequence Analysis', description: 'Tools for sequences' });
  const login = { Authorization: `Basic ${btoa(`${user.username}:${ACCOUNT.password}`)}` };
  const { api_key: key } = await json(`${url}/api/authenticate/baseauth`, { headers: login });
  return {
    url,
    version: (await json(`${url}/api/version`)).version,
    folder,
    admin,
    api: new ToolShedApi(url, key, category.id),
    buildIndex: () => admin('/tools/build_search_index', undefined, 'PUT'),
  };
}

/** Publishes the catalogue from its start until the time is up, and indexes it. */
export async function fillToolShed({ api, buildIndex }, seconds) {
  const [tools, revisions] = [[], []];
  const deadline = Date.now() + seconds * 1000;
  for (let number = 0; tools.length === 0 || Date.now() < deadline; number++) {
    const tool = installable(number);
    if (tool.shape.type !== 'tool') continue;
    revisions.push(...(await api.publishTool({ ...tool, revisions: Math.min(tool.revisions, MOST_REVISIONS) })));
    tools.push(tool);
  }
  await buildIndex();
  return { tools, revisions };
}
