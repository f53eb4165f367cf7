import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { ServerProcess } from '../support/server-process.js';
import { createDatabase, PASSWORD } from '../support/shed.js';

const TOKEN = 'the-admin-token-of-the-monitoring-test';
let database: Awaited<ReturnType<typeof createDatabase>>, server: ServerProcess, anonymous: Client, admin: Client;

beforeAll(async () => {
  database = await createDatabase();
  server = new ServerProcess({
    DATABASE_URL: database.url,
    SHED_DATA_DIR: tempFolder(),
    SHED_ADMIN_TOKEN: TOKEN,
    SHED_LOG_LEVEL: 'debug',
    SHED_TRUSTED_PROXIES: '1',
  });
  anonymous = await server.ready();
  admin = new Client(anonymous.url, TOKEN, 'admin');
});

afterAll(async () => {
  await server.stop();
  await database.drop();
});

async function logged(requestId: string) {
  for (;;) {
    const line = server.output
      .split('\n')
      .slice(0, -1)
      .find((each) => each.includes(`"${requestId}"`));
    if (line) return JSON.parse(line);
    await sleep(20);
  }
}

test('each request is a line of JSON under the id that its reply has, and no secret is', async () => {
  const signUp = await admin
    .post('/users', { name: 'author', email: 'author@example.org', password: PASSWORD })
    .expect(201);
  await anonymous
    .request('get', `/api/users?key=${TOKEN}`)
    .set({ 'X-Request-Id': 'from-the-proxy', 'X-Forwarded-For': '192.0.2.7' });

  expect(await logged(signUp.headers['x-request-id'])).toMatchObject({
    level: 'info',
    method: 'POST',
    path: '/api/v1/users',
    status: 201,
  });
  expect(await logged('from-the-proxy')).toMatchObject({ level: 'debug', path: '/api/users', address: '192.0.2.7' });
  expect([TOKEN, PASSWORD].filter((secret) => server.output.includes(secret))).toEqual([]);
});

test("metrics name a route's pattern, and never what a client typed", async () => {
  await anonymous.get('/tags/my-secret-project').expect(404);
  await anonymous.get('/my-secret-project').expect(404);
  const { text } = await admin.request('get', '/metrics').expect(200);
  expect(text).toContain(
    'shed_http_request_duration_seconds_count{method="GET",route="/api/v1/tags/:tag",status="404"} 1',
  );
  expect(text).toContain('process_resident_memory_bytes');
  expect(text).not.toContain('my-secret-project');
});

test('a request that is under way when the shed is told to stop is finished', async () => {
  const headers = { Authorization: `Bearer ${TOKEN}`, 'Content-Type': 'application/json', Expect: '100-continue' };
  const slow = request(`${anonymous.url}/api/v1/groups`, { method: 'POST', headers });
  await once(slow, 'continue');
  const exit = server.stop();
  while (
    await anonymous.request('get', '/health/live').then(
      () => true,
      () => false,
    )
  )
    await sleep(20);

  const [reply] = await once(slow.end('{"name": "late"}'), 'response');
  expect([reply.resume().statusCode, await exit]).toEqual([201, 0]);
});
