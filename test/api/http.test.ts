import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { sha256Of } from '../../src/formats/files.js';
import { refusal } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { TestSource } from '../support/host.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const gpg = useGpg();

/** The document's schema, made to refuse fields that it does not name. */
function strictSchema(document, schema) {
  const text = JSON.stringify({ ...schema, $defs: document.components.schemas }, (key, value) =>
    value?.properties && key !== 'properties' ? { ...value, additionalProperties: false } : value,
  );
  return z.fromJSONSchema(JSON.parse(text.replaceAll('#/components/schemas/', '#/$defs/')));
}

test('a shared cache is told to keep no JSON', async () => {
  for (const request of [shed.anonymous.get('/tags'), shed.admin.get('/me')]) {
    expect((await request.expect(200)).headers['cache-control']).toBe('private, no-cache');
  }
});

test('a route is found in any letter case and with a closing slash, and a path beside it is not', async () => {
  const statusOf = async (path) => (await shed.anonymous.request('get', path)).status;
  for (const path of ['/API/V1/Tags', '/api/v1/tags/', '/Api/Categories/', '/HEALTH/']) {
    expect([path, await statusOf(path)]).toEqual([path, 200]);
  }
  for (const path of ['/api/v1/tagsx', '/api/v1x/tags', '/api//v1/tags', '/api/', '/api/v1/']) {
    expect([path, await statusOf(path)]).toEqual([path, 404]);
  }
});

test('reads are prepared once for each connection, under a name that their text decides', async () => {
  const text = 'SELECT $1::int + 1 AS next';
  const prepared = await shed.db.transaction(async (tx) => {
    for (const number of [1, 2]) expect(await tx.query(text, [number])).toEqual([{ next: number + 1 }]);
    return tx.query('SELECT name FROM pg_prepared_statements WHERE statement = $1', [text]);
  });
  expect(prepared).toEqual([{ name: sha256Of(text).slice(0, 32) }]);
});

const REQUIRED_QUERIES = {
  '/api/v1/sources/guess': { url: 'https://example.org/lab/tools.git' },
  '/api/v1/log/find': { pin: ['admin/app@1', 'admin/app@9'] },
};

test('every JSON reply to a GET is exactly what the OpenAPI document says', async () => {
  const { admin } = shed;
  await admin.post('/groups', { name: 'lab' }).expect(201);
  await admin.withToken({ group: 'lab' });
  const key = gpg.generate();
  for (const owner of ['users/admin', 'groups/lab'])
    await admin.post(`/${owner}/keys`, { armoredKey: gpg.export(key) }).expect(201);
  await admin.publish(await admin.create('base'), tool('base', '1'));
  const path = await admin.create('app', { tags: ['RNA'] });
  for (const version of ['1', '2']) await admin.publish(path, tool('app', version, dependencies('admin/base')));
  await admin.publish(await admin.create('suite_all'), dependencies('admin/app'));
  await admin
    .post(`${path}/revisions/1/signatures`, {
      signature: String(gpg.sign(key, await admin.bytes(`${path}/revisions/1/archive`))),
    })
    .expect(201);
  await admin.put(`${path}/revisions/1/replacement`, { owner: 'admin', name: 'app', version: '2' }).expect(200);
  await admin.put(`${path}/grants/lab`, { role: 'admin' }).expect(200);
  await admin.patch(`${path}/annotations`, { broken: { reason: 'Slow' }, helper: true }).expect(200);
  await admin.post('/lists', { title: 'Apps', items: [{ owner: 'admin', name: 'app' }] }).expect(201);
  // A loopback address, which this shed does not fetch.
  await TestSource.add(admin, `${shed.url}/toolinfo.json`);
  await admin.post('/webhooks', { url: shed.url }).expect(201);
  await admin.post('/webhooks/1/ping').expect(202);

  const document = await shed.anonymous.read('/openapi.json');
  const { id } = await admin.read(path);
  const values = {
    owner: 'admin',
    name: 'app',
    user: 'admin',
    group: 'lab',
    tag: 'rna',
    version: '1',
    from: '1',
    to: '2',
    installableId: id,
    ...Object.fromEntries(['edit', 'list', 'source', 'visit', 'webhook'].map((name) => [name, 1])),
  };
  const routes = Object.entries(document.paths).flatMap(([route, { get }]: [string, never]) => {
    const schema = get?.responses[200]?.content?.['application/json']?.schema;
    return schema && route.startsWith('/api/v1/') && !route.includes('{provider}') ? [{ route, schema }] : [];
  });
  expect(routes.length).toBeGreaterThan(25);
  for (const { route, schema } of routes) {
    const { body } = await admin
      .request(
        'get',
        route.replace(/{(\w+)}/g, (_, name) => values[name]),
      )
      .query(REQUIRED_QUERIES[route] ?? {})
      .expect(200);
    expect([route, strictSchema(document, schema).safeParse(body).error?.message]).toEqual([route, undefined]);
  }
});

test('the document names each operation once, and has a page to browse it', async () => {
  const { paths } = await shed.anonymous.read('/openapi.json');
  const operations = Object.values(paths).flatMap((methods) => Object.values(methods!));
  expect(operations.filter((operation) => !operation.summary || !operation['x-access'])).toEqual([]);
  expect(new Set(operations.map((operation) => operation.operationId)).size).toBe(operations.length);

  expect((await shed.anonymous.get('/docs').expect(200)).text).toContain('swagger-ui-bundle.js');
  await shed.anonymous.get('/docs/swagger-ui-bundle.js').expect(200);
});

test('whatever is wrong with a request, the answer is a problem with a code', async () => {
  const { admin } = shed;
  const raw = (body: string, type = 'application/json') => admin.post('/groups').type(type).send(body);
  expect(await refusal(admin.get('/nowhere'))).toBe('404 not-found');
  expect(await refusal(raw('{"name": '))).toBe('400 invalid-request');
  expect(await refusal(raw('[]'))).toBe('400 invalid-request');
  expect(await refusal(raw('{"name": "ok", "description": "\\ud800"}'))).toBe('400 invalid-request');
  expect(await refusal(raw(JSON.stringify({ name: 'x'.repeat(3_000_000) })))).toBe('413 request-too-large');
  expect(await refusal(admin.get('/installables?q=%00'))).toBe('400 invalid-request');
  expect(await refusal(admin.get('/installables?limit=0'))).toBe('400 invalid-request');
  expect(await refusal(admin.delete('/tokens/99999999999999999999'))).toBe('404 not-found');
  // What `curl -d` sends unless it is told otherwise.
  expect((await raw('{"name": "ok"}', 'form').expect(400)).body.detail).toContain('Content-Type: application/json');
  await raw('\uFEFF{"name": "with-bom"}').expect(201);
});

test('a client over the rate limit is told when to come back', async () => {
  await shed.restart({ SHED_RATE_LIMIT: '3' });
  for (let n = 0; n < 3; n++) await shed.anonymous.get('/tags').expect(200);
  // The header is believed only behind a trusted proxy.
  const { body, headers } = await shed.anonymous.get('/tags').set('X-Forwarded-For', '192.0.2.1').expect(429);
  expect([body.code, Number(headers['retry-after']) > 0]).toEqual(['rate-limited', true]);
});

test('a client over the rate limit is refused in the shape of the protocol that it speaks', async () => {
  await shed.restart({ SHED_RATE_LIMIT: '1' });
  await shed.anonymous.get('/tags').expect(200);
  const refused = async (path: string) => {
    const reply = await shed.anonymous.request('get', path).expect(429);
    expect(Number(reply.headers['retry-after'])).toBeGreaterThan(0);
    return reply;
  };
  const message = expect.stringContaining('Too many requests. Try again in');
  for (const path of ['/v2/', '/v2/admin/app/manifests/1']) {
    const { body, headers } = await refused(path);
    expect(body).toEqual({ errors: [{ code: 'TOOMANYREQUESTS', message, detail: expect.any(String) }] });
    expect(headers['docker-distribution-api-version']).toBe('registry/2.0');
  }
  for (const path of ['/ga4gh/trs/v2/tools', '/api/ga4gh/trs/v2/tools']) {
    expect((await refused(path)).body).toEqual({ code: 429, message });
  }
  for (const path of ['/api/repositories', '/repository/get_ctx_rev', '/repos/admin/app/archive/tip.tar.gz']) {
    expect((await refused(path)).body).toMatchObject({ err_msg: message, err_code: 429_000, code: 'rate-limited' });
  }
  // hg shows the reason phrase.
  expect((await refused('/repos/admin/app?cmd=capabilities')).res.statusMessage).toEqual(message);
  expect((await refused('/aiidalab/api/v1/apps_index.json')).type).toBe('text/plain');
  expect((await refused('/api/v1/tags')).type).toBe('application/problem+json');
});
