// The server fetches through the real tinyproxy.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, test } from '@jest/globals';
import { writeFiles } from '../cli/cli.js';
import { Traveller } from '../providers/support.js';
import { eventually, TestSource, useHost } from '../support/host.js';
import { importInto, operatorOf, statuses } from '../support/imports.js';
import { useOidcProvider } from '../support/oidc-provider.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { freePort } from './support/daemons.js';
import { PROXY_PASSWORD, useTinyproxy } from './support/tinyproxy.js';
import { useTlsFront } from './support/tls-front.js';

const [proxy, strictProxy] = [useTinyproxy(), useTinyproxy('ConnectPort 443')];
const [host, campus] = [useHost(), useOidcProvider()];
const source = useShed();
const shed = useShed(() => ({ ...host.allowed, ...campus.settingsAs('CAMPUS'), SHED_FETCH_PROXY: proxy.url }));
const [secureSource, secureProxy] = [useTlsFront(() => source.url), useTlsFront(() => proxy.url)];
const targets = (of = proxy) => [...new Set(of.requests().map((line) => line.replace(/(:\d+)\/.*/, '$1')))];

beforeAll(async () => {
  for (const name of ['plain', 'secure']) {
    const owner = await source.user(name);
    await owner.publish(await owner.create('sorter'), tool('sorter', '1'));
  }
});
beforeEach(() => proxy.forget());

test('an import over http takes a tunnel to the checked address, or none if the host is allowed by name', async () => {
  const { port } = new URL(source.url);
  const run = async (env: object) => statuses(await importInto(shed, source.url, { owners: ['plain'], env }));
  expect(await run({ SHED_FETCH_PROXY: proxy.url })).toEqual({ 'plain/sorter': 'imported' });
  expect(targets()).toEqual([`CONNECT 127.0.0.1:${port}`]);

  const SHED_FETCH_PROXY = strictProxy.url;
  await expect(run({ SHED_FETCH_PROXY })).rejects.toThrow(`a tunnel to port ${port} with status 403`);
  strictProxy.forget();
  expect(await run({ SHED_FETCH_PROXY, SHED_FETCH_ALLOW: 'localhost' })).toEqual({ 'plain/sorter': 'unchanged' });
  expect(targets(strictProxy)).toEqual([`GET ${source.url}`]);
});

test("over https the source's certificate is checked against its name, also through an https proxy", async () => {
  const { address, cert } = secureSource;
  const env = { SHED_FETCH_PROXY: proxy.url };
  await expect(importInto(shed, `https://${address}`, { env })).rejects.toThrow('SELF_SIGNED_CERT');
  const authorities = join(
    writeFiles({ all: [cert, secureProxy.cert].map((file) => readFileSync(file)).join('') }),
    'all',
  );
  const operator = operatorOf(shed, {
    SHED_FETCH_PROXY: `https://shed:${PROXY_PASSWORD}@${secureProxy.address}`,
    NODE_EXTRA_CA_CERTS: authorities,
  });
  proxy.forget();
  expect(await operator.ok(`admin import https://${address} secure/sorter`)).toContain('1 imported');
  expect(targets()).toEqual([`CONNECT ${address.replace('localhost', '127.0.0.1')}`]);
});

test('an error names the proxy as its cause, and never a password', async () => {
  const failureWith = (SHED_FETCH_PROXY: string) =>
    importInto(shed, source.url, { env: { SHED_FETCH_PROXY } }).then(String, ({ message }) => message.split(', ')[1]);
  expect(await failureWith(proxy.url.replace(PROXY_PASSWORD, 'hunter2'))).toMatch(
    /^because the shed's proxy refuses the user name and password in SHED_FETCH_PROXY \(status 40[17]\)\.$/,
  );
  expect(await failureWith(new URL(proxy.url).host)).toBe(
    "because the shed's proxy wants a user name and a password in SHED_FETCH_PROXY (status 407).",
  );
  expect(await failureWith(proxy.url.replace(/\d+$/, String(await freePort())))).toBe(
    "because the shed's proxy gives no answer (ECONNREFUSED).",
  );
});

test("a sign-in provider is asked through it for its configuration, keys, token and user's claims", async () => {
  const user = await new Traveller(shed, campus, 'campus').signUp({ sub: 'grace' });
  expect(await user.read('/me')).toMatchObject({ name: 'grace' });
  const asked = proxy.requests().map((line) => line.replace(campus.url, ''));
  expect(asked.sort()).toEqual(['GET /.well-known/openid-configuration', 'GET /jwks', 'GET /me', 'POST /token']);
});

test('git sources and webhooks go through it, and a private host stays out of reach', async () => {
  const ada = await shed.user('ada');
  await ada.post('/webhooks', { url: host.serve('/hook', 'Thanks') }).expect(201);
  const repository = host.repository('cutter');
  repository.commit(tool('cutter', '1', { '.shed.yml': 'name: cutter\n' }), 'v1');
  await TestSource.add(ada, repository.line());
  await ada.read('/installables/ada/cutter/revisions/latest');
  await eventually(() => host.requests.includes('POST /hook'));
  expect(proxy.requests()).toEqual(
    expect.arrayContaining([`POST ${host.url}/hook`, `POST ${repository.url}/git-upload-pack`]),
  );

  expect((await TestSource.add(ada, `git+${source.url}/inner`)).lines.join()).toContain('fetch-refused');
  expect(proxy.requests().filter((line) => !line.includes(host.url))).toEqual([]);
});
