// What every client command does on a network that fails, or that has a proxy.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { noise, tool } from '../support/packages.js';
import { inTurn, useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';
import { Cli, snapshot } from './cli.js';
import { Toolbox } from './toolbox.js';

const shed = useShed();
const proxy = useProxy(() => shed.url);
const LARGE = noise('large', 400_000);
let size: number;

const behindProxy = (env = {}) => new Cli({ url: proxy.url, token: shed.adminToken }, env);
const archives = () => proxy.passages.filter(({ url }) => url.endsWith('/archive'));

beforeAll(async () => {
  ({ size } = await shed.admin.publish(await shed.admin.create('large'), tool('large', '1', { LARGE })));
});

test('a read is tried again after a 5xx, a 429, a lost connection and a cut body', async () => {
  proxy.fault = inTurn('/me', 502, 429, 'hang-up', 'cut');
  expect(await behindProxy().json('whoami')).toMatchObject({ name: 'admin' });
  expect(proxy.passages.map(({ fault }) => fault)).toEqual([502, 429, 'hang-up', 'cut', undefined]);
});

test('a write is sent again only after a 429, which says that nothing was done', async () => {
  proxy.fault = inTurn('/groups', 429, 502);
  expect(await behindProxy().fails('group create twice')).toContain('status 502');
  expect(proxy.passages.map(({ method, fault }) => `${method} ${fault}`)).toEqual(['POST 429', 'POST 502']);
});

test('a download goes on where it was cut or stalled, and asks caches for nothing special', async () => {
  proxy.fault = inTurn('/archive', 'cut', 'stall', 503, 'cut');
  await behindProxy({ SHED_TIMEOUT: '3' }).ok('install admin/large --dest tools');
  expect(archives().reduce((sum, { sent }) => sum + sent, 0)).toBe(size);
  expect(archives().filter(({ headers }) => headers['cache-control'])).toEqual([]);

  proxy.fault = inTurn('/files/', 'cut', 'ignore-range');
  expect((await behindProxy().run('cat admin/large LARGE')).bytes.equals(LARGE)).toBe(true);
});

test('a changed byte on the wire is fetched again past the caches, and if it stays it is an error', async () => {
  const cli = behindProxy();
  proxy.fault = inTurn('/archive', 'flip');
  await cli.ok('install admin/large --dest tools');
  expect(archives().map(({ headers }) => headers['cache-control'])).toEqual([undefined, 'no-cache']);
  expect(readFileSync(join(cli.home, 'tools/admin/large/1/LARGE')).equals(LARGE)).toBe(true);

  proxy.fault = (url) => (url.endsWith('/archive') ? 'flip' : undefined);
  const toolbox = new Toolbox(cli, tempFolder());
  expect(await toolbox.fails('admin/large')).toContain('[checksum-mismatch]');
  expect(snapshot(toolbox.dest)).toEqual({});
});

test('the next sync goes on with a download that the last one gave up', async () => {
  const toolbox = new Toolbox(behindProxy());
  proxy.fault = inTurn('/archive', 'cut', 403);
  await toolbox.fails('admin/large');
  await toolbox.sync('admin/large');
  expect(archives().reduce((sum, { sent }) => sum + sent, 0)).toBe(size);
});

test('HTTP_PROXY is used, unless NO_PROXY names the host, or it is elsewhere and the shed is here', async () => {
  await new Cli(shed.admin, { http_proxy: new URL(proxy.url).host }).ok('whoami');
  await new Cli(shed.admin, { HTTP_PROXY: proxy.url, NO_PROXY: 'example.org,127.0.0.1' }).ok('whoami');
  expect(proxy.passages.map(({ url }) => url)).toEqual([`${shed.admin.url}/api/v1/me`]);
  await new Cli(shed.admin, { HTTP_PROXY: 'http://elsewhere.invalid' }).ok('whoami');
  expect(await new Cli(shed.admin, { HTTP_PROXY: 'http://a b' }).fails('whoami')).toContain('[invalid-setting]');
});
