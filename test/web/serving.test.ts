import { expect, test } from '@jest/globals';
import { useShed } from '../support/shed.js';

const shed = useShed({ SHED_URL: 'https://example.org/our/shed', SHED_REQUIRE_LOGIN: 'true' });
const BROWSER = 'text/html,application/xhtml+xml,*/*;q=0.8';
const get = (path: string, accept = '*/*') => shed.anonymous.request('get', path).set('Accept', accept);

test.each(['/', '/view/lab/sorter/1.0+galaxy0/files/a.xml', '/view/%zz', '/repository?repository_id=1'])(
  '%s is the page, for any client',
  async (path) => {
    const { text, headers } = await get(path, 'application/json').expect(200);
    expect(text).toContain('<base href="/our/shed/" />');
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
  },
);

test.each([
  ['/nothing', BROWSER, 'text/html'],
  ['/nothing', '*/*', 'application/problem+json'],
  ['/assets/nothing.js', '*/*', 'application/problem+json'],
  ['/api/v1/nothing', BROWSER, 'application/problem+json'],
])('%s, accepting %s, is a 404 in %s', async (path, accept, type) => {
  expect(await get(path, accept).expect(404)).toMatchObject({ type });
});

test('a write never gets the page', async () => {
  expect((await shed.anonymous.request('post', '/').set('Accept', BROWSER).expect(404)).body.code).toBe('not-found');
});

test('assets are cached for good, and gzipped for those who ask', async () => {
  const [path] = /\/assets\/[^"]+\.css/.exec((await get('/')).text)!;
  const [gzipped, plain] = [await get(path).expect(200), await get(path).set('Accept-Encoding', 'identity')];
  expect(gzipped.headers).toMatchObject({
    'content-encoding': 'gzip',
    'cache-control': expect.stringContaining('immutable'),
  });
  expect(plain.headers['content-encoding']).toBeUndefined();
  expect([gzipped.type, gzipped.text]).toEqual(['text/css', plain.text]);
});

test('an installable is found by its id', async () => {
  const installable = await shed.admin.read(await shed.admin.create('sorter'));
  expect(await shed.admin.read(`/installables/${installable.id}`)).toEqual(installable);
  for (const id of [installable.id + 1, 'sorter', '9'.repeat(30)])
    await shed.admin.get(`/installables/${id}`).expect(404);
});

test('a shed that requires a sign-in tells crawlers nothing', async () => {
  await shed.admin.create('hidden', { synopsis: 'For insiders' });
  const [page, absent] = [await get('/view/admin/hidden'), await get('/view/admin/absent')];
  expect(page.text).toBe(absent.text);
  expect((await get('/')).text).toContain('name="robots" content="noindex"');
  expect((await get('/robots.txt').expect(200)).text).toBe('User-agent: *\nDisallow: /our/shed/\n');
  await get('/sitemap.xml').expect(401);
});
