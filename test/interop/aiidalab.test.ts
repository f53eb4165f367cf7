import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer, type Server } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { TestSource, useHost } from '../support/host.js';
import { setupCfg } from '../support/packages.js';
import { TestShed } from '../support/shed.js';
import { PythonEnvironment } from './support/python.js';

const python = new PythonEnvironment('aiidalab');
const [host, shed, folder, apps] = [useHost(), new TestShed(), tempFolder(), tempFolder()];
const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
let proxy: Server, url: string;

const aiidalab = (...args: string[]) =>
  python.attempt('aiidalab', args, {
    env: { AIIDALAB_REGISTRY: `${url}/aiidalab/api/v1`, AIIDALAB_APPS: apps, REQUESTS_CA_BUNDLE: cert },
  });

// The client installs only over https, so the shed stands behind a proxy that speaks it.
beforeAll(async () => {
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'ignore',
  });
  proxy = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (asked, response) => {
    request(shed.running.address + asked.url, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    ).end();
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  url = `https://localhost:${(proxy.address() as AddressInfo).port}`;
  await shed.start({ ...host.allowed, SHED_URL: url });

  const repository = host.repository('bands');
  for (const tag of ['v1.0', 'v1.10', 'v1.2', 'v2.0b1'])
    repository.commit({ 'setup.cfg': setupCfg('Bands'), 'start.md': tag }, tag);
  const registry = `bands:\n  releases:\n    - url: "${repository.line('@main:')}"\n      environment: {python_requirements: []}\n`;
  expect((await TestSource.add(shed.admin, host.serve('/apps.yaml', registry))).run.status).toBe('ok');
  const rival = host.repository('rival');
  rival.commit({ 'setup.cfg': '[aiidalab]\ntitle = Rival\n', 'start.md': 'v3' }, 'v3');
  await TestSource.add(await shed.user('my.lab'), rival.line('@:'), { name: 'bands' });
});

afterAll(async () => {
  proxy?.close().closeAllConnections();
  await shed.stop();
});

test('the real client lists an app and its releases', async () => {
  const releasesIn = async (...args: string[]) =>
    (await aiidalab('search', ...args)).stdout.match(/\S*bands==\S+/g)?.sort();
  expect(await releasesIn()).toEqual(['bands==v1.0', 'bands==v1.10', 'bands==v1.2', 'my.lab.bands==v3']);
  expect(await releasesIn('bands>1.2', '--pre')).toEqual(['bands==v1.10', 'bands==v2.0b1']);
  expect((await aiidalab('install', '--yes', 'absent')).output).toMatch('not registered');
});

test.each([
  ['bands', 'bands', 'v1.10'],
  ['my.lab.bands', 'my.lab.bands', 'v3'],
  ['admin.bands==v1.2', 'admin.bands', 'v1.2'],
])('it installs %s', async (wanted, name, version) => {
  const { output } = await aiidalab('install', '--yes', wanted);
  expect(existsSync(join(apps, name)) ? readFileSync(join(apps, name, 'start.md'), 'utf8') : output).toBe(version);
});
