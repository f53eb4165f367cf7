import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toolArchive } from '../data/packages.js';
import { json } from '../support/http.js';
import { CACHE, newFolder } from '../support/paths.js';
import { Child, freePort, run } from '../support/processes.js';

const VERSION = '6.1.6';

/** Verdaccio with no uplinks, site or request log. It holds `tool` alone, with the same archives as we do. */
export async function startVerdaccio(tool) {
  const home = join(CACHE, `verdaccio-${VERSION}`);
  const program = join(home, 'node_modules/.bin/verdaccio');
  if (!existsSync(program)) {
    const flags = ['--prefix', home, '--ignore-scripts', '--no-audit', '--no-fund'];
    await run('npm', ['install', ...flags, `verdaccio@${VERSION}`], { env: process.env });
  }
  const [folder, port] = [newFolder('verdaccio'), await freePort()];
  const settings = {
    storage: './storage',
    listen: `127.0.0.1:${port}`,
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$all' } },
    auth: { htpasswd: { file: './htpasswd' } },
    web: { enable: false },
    log: { type: 'stdout', format: 'json', level: 'error' },
  };
  writeFileSync(join(folder, 'config.yaml'), JSON.stringify(settings));
  const [url, env] = [`http://127.0.0.1:${port}`, { NODE_ENV: 'production', HOME: folder }];
  await new Child(process.execPath, [program, '--config', join(folder, 'config.yaml')], { env }).answers(url);

  let latest;
  for (let number = 0; number < tool.revisions; number++) latest = await publish(url, tool, number);
  return { url, version: VERSION, latest };
}

async function publish(url, tool, number) {
  const [{ name, synopsis: description }, version, archive] = [tool, `1.${number}.0`, toolArchive(tool, number)];
  const file = `${name}-${version}.tgz`;
  const path = `/${name}/-/${file}`;
  const dist = { tarball: url + path, shasum: createHash('sha1').update(archive).digest('hex') };
  const body = {
    name,
    'dist-tags': { latest: version },
    versions: { [version]: { name, version, description, dist } },
    _attachments: { [file]: { data: archive.toString('base64'), length: archive.length } },
  };
  await json(`${url}/${name}`, { method: 'PUT', body });
  return { version, path };
}
