// Names are made up here. 127.0.0.1 stands for an address that may be fetched, and 127.0.0.2 for a private one.
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, jest, test } from '@jest/globals';
import { Settings } from '../../src/platform/config/settings.js';
import { useHost } from '../support/host.js';
import { useProxy } from '../support/proxy.js';

const NAMES: Record<string, string[]> = {
  'open.example.test': ['127.0.0.1'],
  'inner.example.test': ['127.0.0.2'],
  'mixed.example.test': ['127.0.0.2', '127.0.0.1'],
};
jest.unstable_mockModule('node:dns/promises', () => ({
  async lookup(name: string) {
    if (NAMES[name]) return NAMES[name].map((address) => ({ address, family: 4 }));
    throw Object.assign(new Error('No such name'), { code: 'ENOTFOUND' });
  },
}));
const { fetcherFor } = await import('../../src/platform/outbound/fetcher.js');

const host = useHost();
const proxy = useProxy(() => host.url);
const refused = { code: 'fetch-refused' };
const port = () => new URL(host.url).port;
const at = (name: string, path = '/echo') => `http://${name}:${port()}${path}`;
const passages = () => proxy.passages.map(({ method, url }) => `${method} ${url.replace(port(), 'PORT')}`);
const fetcherWith = (env = {}) =>
  fetcherFor(new Settings({ SHED_FETCH_ALLOW: '127.0.0.1', SHED_FETCH_PROXY: proxy.url, ...env }));
const read = (url: string, env = {}) => fetcherWith(env).bytes(url, { maxBytes: 1000, seconds: 20 }).then(String);

beforeEach(() => {
  host.serve('/echo', async (request, response) => {
    const { host: name, 'proxy-authorization': credential = '' } = request.headers;
    response.end(`${name.split(':')[0]}${credential}${await text(request)}`);
  });
  host.serve('/inward', (_, response) => response.writeHead(302, { Location: at('inner.example.test') }).end());
});

describe('by default', () => {
  test('the proxy gets the address that was checked, and the server gets its name but no credential', async () => {
    const SHED_FETCH_PROXY = proxy.url.replace('//', '//ada:p%40ss%2F%@');
    expect(await read(at('mixed.example.test'), { SHED_FETCH_PROXY })).toBe('mixed.example.test');
    expect(passages()).toEqual(['CONNECT 127.0.0.1:PORT']);
    expect(proxy.passages[0]!.headers['proxy-authorization']).toBe(`Basic ${btoa('ada:p@ss/%')}`);
  });

  test('a name that cannot be looked up goes to the proxy only if the operator has named it', async () => {
    await expect(read(at('far.example.test'))).rejects.toThrow('SHED_FETCH_PROXY_RESOLVES');
    expect(passages()).toEqual([]);
    proxy.fault = () => 403;
    await expect(read(at('far.example.test'), { SHED_FETCH_ALLOW: 'far.example.test' })).rejects.toThrow(
      "status 403, or the shed's proxy does",
    );
    expect(passages()).toEqual(['GET http://far.example.test:PORT/echo']);
  });

  test("the machine's own proxy variables are not obeyed", async () => {
    await read(at('open.example.test'), { SHED_FETCH_PROXY: '', http_proxy: proxy.url, HTTP_PROXY: proxy.url });
    expect(passages()).toEqual([]);
  });
});

describe.each(['false', 'true'])('with SHED_FETCH_PROXY_RESOLVES=%s', (SHED_FETCH_PROXY_RESOLVES) => {
  test('a private address is refused: by name, by number and after a redirect', async () => {
    for (const url of [at('inner.example.test'), at('127.0.0.2'), at('127.0.0.1', '/inward')]) {
      await expect(read(url, { SHED_FETCH_PROXY_RESOLVES })).rejects.toMatchObject(refused);
    }
    expect(passages()).toEqual(['GET http://127.0.0.1:PORT/inward']);
  });

  test('a name with a private address among others is never left to the proxy', async () => {
    await read(at('mixed.example.test'), { SHED_FETCH_PROXY_RESOLVES });
    expect(passages()).toEqual(['CONNECT 127.0.0.1:PORT']);
  });

  test.each(['example.test', '.example.test', '*.example.test', 'OPEN.example.test', '127.0.0.0/8'])(
    'the exception %s goes around the proxy, and opens no private address',
    async (SHED_FETCH_NO_PROXY) => {
      const env = { SHED_FETCH_PROXY_RESOLVES, SHED_FETCH_NO_PROXY };
      expect(await read(at('open.example.test'), env)).toBe('open.example.test');
      await expect(read(at('inner.example.test'), env)).rejects.toMatchObject(refused);
      expect(passages()).toEqual([]);
    },
  );
});

test('an exception covers neither another port nor a name that merely ends alike', async () => {
  await read(at('open.example.test'), { SHED_FETCH_NO_PROXY: 'ample.test, example.test:1' });
  expect(passages()).toHaveLength(1);
});

test('a proxy that resolves gets outside names, but none that can only be local', async () => {
  const env = { SHED_FETCH_PROXY_RESOLVES: 'true' };
  for (const name of ['intranet', 'intranet.', 'a.localhost', 'wiki.internal']) {
    await expect(read(at(name), env)).rejects.toMatchObject(refused);
  }
  proxy.fault = () => 407;
  await expect(read(at('far.example.test'), env)).rejects.toMatchObject({
    message: expect.stringContaining("the shed's proxy wants a user name and a password"),
    status: undefined,
  });
  expect(passages()).toEqual(['GET http://far.example.test:PORT/echo']);
});

test('libraries get the same rules and the same proxy', async () => {
  const fetcher = fetcherWith({ SHED_FETCH_ALLOW: '' });
  const [url, trusting] = [at('open.example.test'), fetcher.trusting(host.url)];
  await expect(fetcher.asFetch()(url)).rejects.toMatchObject(refused);

  const posted = await trusting.asFetch()(url, { method: 'POST', body: new URLSearchParams({ a: 'b' }) });
  const moved = await trusting.asFetch()(at('open.example.test', '/inward'));
  expect([await posted.text(), moved.status]).toEqual(['open.example.testa=b', 302]);
  expect(passages()).toEqual(Array(2).fill('CONNECT 127.0.0.1:PORT'));
});

test.each(['socks5://ada:hunter2@proxy.test', 'http://ada:hunter2#1@proxy.test:3128', 'ada:hunter2@proxy.test/pac'])(
  'the proxy %s is refused without being repeated',
  (SHED_FETCH_PROXY) => {
    expect(() => new Settings({ SHED_FETCH_PROXY })).toThrow(/^SHED_FETCH_PROXY must be a URL(?!.*hunter2)/);
  },
);
