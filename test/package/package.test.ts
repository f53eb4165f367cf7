// The shed as others get it: installed outside the checkout, without its sources or development tools.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { tempFolder } from '../support/folders.js';
import { reachableFolder, ServerProcess } from '../support/server-process.js';

const INSTALL_TIMEOUT_MS = 15 * 60_000;
const TOKEN = 'a token that only this test knows of';

async function run(cwd: string, [command, ...args]: string[], env = {}) {
  return (await promisify(execFile)(command!, args, { cwd, env: { ...process.env, ...env } })).stdout;
}

async function packed() {
  const folder = tempFolder();
  const name = await run(PACKAGE_ROOT, ['npm', 'pack', '--silent', '--pack-destination', folder]);
  return join(folder, name.trim());
}

test.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+file://${PACKAGE_ROOT}`],
])(
  'installed from %s, it serves, publishes and installs',
  async (_, source) => {
    const project = reachableFolder();
    writeFileSync(join(project, 'package.json'), '{}');
    await run(project, ['npm', 'install', '--no-audit', '--prefer-offline', await source()]);
    const [shed, installed] = [join(project, 'node_modules/.bin/shed'), join(project, 'node_modules/galaxy-shed')];
    expect([join(installed, 'src'), join(project, 'node_modules/typescript')].filter(existsSync)).toEqual([]);

    const server = new ServerProcess({ SHED_ADMIN_TOKEN: TOKEN }, [shed, 'serve'], { cwd: project });
    try {
      const anonymous = await server.ready();
      const env = { SHED_URL: anonymous.url, SHED_TOKEN: TOKEN };
      await run(project, [shed, 'publish', '--recursive', join(installed, 'examples')], env);
      await run(project, [shed, 'install', 'examples/suite_sequences', '--dest', 'tools'], env);
      expect(['tool_conf.xml', 'shed.lock'].filter((name) => !existsSync(join(project, 'tools', name)))).toEqual([]);
      expect((await anonymous.request('get', '/').expect(200)).type).toBe('text/html');
      const { body } = await anonymous.request('get', '/cli/shed').expect(200);
      expect(sha256Of(body)).toBe(sha256Of(readFileSync(join(PACKAGE_ROOT, 'dist/shed'))));
    } finally {
      await server.stop();
    }
  },
  INSTALL_TIMEOUT_MS,
);
