import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { newFolder, ROOT } from '../support/paths.js';
import { Child } from '../support/processes.js';

export const INSTALL_LIMIT_MS = 1_800_000;

export function driver(name) {
  return join(ROOT, 'test/interop/drivers', `${name}.py`);
}

/** One of the interoperability tests' pinned environments. Returns how to start its programs. */
export async function pythonEnvironment(name) {
  const maker = join(ROOT, 'test/interop/support/environments.js');
  await new Child(process.execPath, [maker, name], { env: process.env }).succeeds(INSTALL_LIMIT_MS);
  const [bin, home, proxy] = [join(ROOT, '.cache/python', name, 'bin'), newFolder('home'), await refusingProxy()];
  const base = { PATH: `${bin}:/usr/bin:/bin`, HOME: home, TMPDIR: home, LANG: 'C.UTF-8', HGRCPATH: '' };
  const offline = { http_proxy: proxy, https_proxy: proxy, all_proxy: proxy, no_proxy: 'localhost,127.0.0.1' };
  return {
    python: join(bin, 'python'),
    start: (program, args, { cwd = home, env } = {}) =>
      new Child(join(bin, program), args, { cwd, env: { ...base, ...offline, ...env } }),
  };
}

/** Galaxy's defaults name public servers. Whatever it might send them ends here. */
async function refusingProxy() {
  const server = createServer((_, response) => response.writeHead(403).end());
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
