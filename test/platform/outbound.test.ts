import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, expect, test } from '@jest/globals';
import { Settings } from '../../src/platform/config/settings.js';
import { mayFetch } from '../../src/platform/outbound/addresses.js';
import { Fetcher } from '../../src/platform/outbound/fetcher.js';

const LIMITS = { maxBytes: 100, seconds: 20 };
const servers: ReturnType<typeof createServer>[] = [];

afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function mock(handle: RequestListener) {
  const requests: { at: number; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    requests.push({ at: Date.now(), authorization: request.headers.authorization });
    handle(request, response);
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}/`, requests };
}

const allowing = (...SHED_FETCH_ALLOW: string[]) => new Fetcher({ SHED_FETCH_ALLOW });

// A pure function: nothing here is contacted.
const allows = (address: string, list: string[] = []) => mayFetch({ host: 'name.test', port: 80, address }, list);

test('only public addresses pass by default', () => {
  const refused = [
    ...['0.0.0.0', '10.1.2.3', '100.64.0.1', '127.8.8.8', '169.254.1.1', '172.31.0.1', '192.168.1.1', '224.0.0.1'],
    ...['255.255.255.255', '::', '::1', '::ffff:10.0.0.1', '64:ff9b::a00:1', '2002:a00:1::', 'fd00::1', 'fe80::1', 'x'],
  ];
  expect(refused.filter((address) => allows(address))).toEqual([]);
  expect(['11.0.0.1', '172.32.0.1', '100.128.0.1', '2a00::1'].filter((address) => !allows(address))).toEqual([]);
});

test('SHED_FETCH_ALLOW names hosts, ports and ranges', () => {
  const entries = ['name.test', 'name.test:80', '10.0.0.5', '10.0.0.5:80', '10.0.0.0/8'];
  const others = ['test', 'name.test:81', '10.0.0.50', '10.1.0.0/16', '::1'];
  expect([...entries, ...others].filter((entry) => allows('10.0.0.5', [entry]))).toEqual(entries);
  expect(['::1', '[::1]:80', '::/127'].every((entry) => allows('::1', [entry]))).toBe(true);
  expect(new Settings({ SHED_FETCH_ALLOW: 'A.test, 10.0.0.0/8' }).env.SHED_FETCH_ALLOW).toEqual([
    'a.test',
    '10.0.0.0/8',
  ]);
  for (const bad of ['http://a.test', '10.0.0.0/33']) {
    expect(() => new Settings({ SHED_FETCH_ALLOW: bad })).toThrow('SHED_FETCH_ALLOW must list hosts');
  }
});

test('a private host gets no request unless it is allowed, also through a redirect', async () => {
  const inner = await mock((_, response) => response.end('inner'));
  const outer = await mock((_, response) => response.writeHead(302, { Location: inner.url }).end());
  const refused = { code: 'fetch-refused' };
  await expect(allowing().bytes(inner.url, LIMITS)).rejects.toMatchObject(refused);
  await expect(allowing().bytes(inner.url.replace('127.0.0.1', 'localhost'), LIMITS)).rejects.toMatchObject(refused);
  await expect(allowing(outer.host).bytes(outer.url, LIMITS)).rejects.toMatchObject(refused);
  await expect(allowing(inner.host).bytes(`ftp://${inner.host}/`, LIMITS)).rejects.toMatchObject(refused);
  expect(inner.requests).toEqual([]);

  const headers = { Authorization: 'Bearer secret' };
  expect(String(await allowing('127.0.0.1').bytes(outer.url, { ...LIMITS, headers }))).toBe('inner');
  expect([outer, inner].map(({ requests }) => requests.at(-1)!.authorization)).toEqual(['Bearer secret', undefined]);
});

test('size, time and redirects are bounded', async () => {
  const { url } = await mock(({ url: path }, response) => {
    if (path === '/large') response.end('x'.repeat(101));
    else if (path === '/stalled') response.write('x');
    else response.writeHead(307, { Location: '/again' }).end();
  });
  const fetcher = allowing('127.0.0.1');
  await expect(fetcher.bytes(`${url}large`, LIMITS)).rejects.toThrow('sends more than 100 bytes');
  await expect(fetcher.bytes(`${url}stalled`, { ...LIMITS, seconds: 0.1 })).rejects.toThrow('takes more than 0.1 s');
  await expect(fetcher.bytes(url, LIMITS)).rejects.toThrow('redirects more than 5 times');
});

test('a server that asks for a long pause gets no further request', async () => {
  const { url, requests } = await mock((_, response) => response.writeHead(503, { 'Retry-After': '3600' }).end());
  const fetcher = allowing('127.0.0.1');
  for (const path of ['one', 'two'])
    await expect(fetcher.bytes(url + path, LIMITS)).rejects.toThrow('a pause of 60 minutes');
  expect(requests).toHaveLength(1);
});

test('it waits as long as Retry-After says, and starts again when a body breaks off', async () => {
  const busy = await mock((_, response) => {
    if (busy.requests.length === 1) response.writeHead(429, { 'Retry-After': '1' }).end();
    else response.end('at last');
  });
  const flaky = await mock((_, response) => {
    if (flaky.requests.length === 1) response.write('half', () => response.destroy());
    else response.end('whole');
  });
  const fetcher = allowing('127.0.0.1');
  const bodies = await Promise.all([busy, flaky].map(({ url }) => fetcher.bytes(url, LIMITS)));
  expect(bodies.map(String)).toEqual(['at last', 'whole']);
  expect(busy.requests[1]!.at - busy.requests[0]!.at).toBeGreaterThanOrEqual(1000);
});
