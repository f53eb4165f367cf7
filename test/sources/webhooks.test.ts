import { text } from 'node:stream/consumers';
import { beforeAll, expect, jest, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { Cli } from '../cli/cli.js';
import { importBuilt } from '../support/built.js';
import { type Client, refusal } from '../support/client.js';
import { eventually, useHost } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const HOUR_MS = 3_600_000;
const host = useHost();
const shed = useShed(() => host.allowed);
let author: Client, other: Client;

beforeAll(async () => {
  [author, other] = [await shed.user('author'), await shed.user('other')];
});

/** Answers with each of the statuses, and then with 204. */
async function receiver(
  client: Client,
  fields: object,
  statuses: (number | [status: number, retryAfter: string])[] = [],
) {
  const received: { body: string; headers: Record<string, string> }[] = [];
  const url = host.serve(`/hook${host.routes.size}`, async (request, response) => {
    received.push({ body: await text(request), headers: request.headers });
    const [status, retryAfter] = [statuses.shift() ?? 204].flat();
    response
      .writeHead(Number(status), { Location: '/elsewhere', ...(retryAfter && { 'Retry-After': retryAfter }) })
      .end();
  });
  const { id, secret } = (await client.post('/webhooks', { url, ...fields }).expect(201)).body;
  const path = `/webhooks/${id}`;
  const settled = () =>
    eventually(async () => {
      const { items } = await client.read(`${path}/deliveries`);
      return items.every(({ status }) => status !== 'pending') && items.reverse();
    });
  return { id, path, secret, received, settled };
}

test('a webhook that fails twice arrives the third time, with a valid signature', async () => {
  const path = await author.create('flaky');
  const hook = await receiver(author, { name: 'flaky' }, [500, 307]);
  const { changeset } = await author.publish(path, tool('flaky', '1'), { message: 'Naïve 🧬' });
  const [delivery] = await hook.settled();
  expect(delivery).toMatchObject({
    status: 'delivered',
    attempts: [{ status: 500 }, { status: 307 }, { status: 204, error: null }],
  });
  expect(host.requests).not.toContain('POST /elsewhere');

  const { body, headers } = hook.received[2];
  expect(new Webhook(hook.secret).verify(body, headers)).toEqual(delivery.payload);
  expect(delivery.payload).toMatchObject({
    type: 'revision.publish',
    shed: shed.url,
    data: { name: 'flaky', version: '1', changeset, message: 'Naïve 🧬' },
  });
  expect(new Set(hook.received.map((each) => each.headers['webhook-id'])).size).toBe(1);

  const { secret } = (await author.post(`${hook.path}/secret`).expect(200)).body;
  await new Cli(author).ok(`webhook send ${hook.id} ${delivery.id}`);
  await hook.settled();
  const again = hook.received[3];
  expect(new Webhook(secret).verify(again.body, again.headers)).toMatchObject({ data: delivery.payload.data });
  expect(() => new Webhook(hook.secret).verify(again.body, again.headers)).toThrow();
});

test('each webhook hears of the public events that it asks for, and of no others', async () => {
  const [own, site, yanks, paused] = [
    await receiver(author, {}),
    await receiver(shed.admin, { owner: null }),
    await receiver(author, { events: ['revision.yank'] }),
    await receiver(author, {}),
  ];
  await author.patch(paused.path, { active: false }).expect(200);
  const path = await author.create('busy');
  await author.publish(path, tool('busy', '1'));
  await author.publish(path, tool('busy', '2'), { public: false });
  await author.upload(path, tool('busy', '3'), { dryRun: true }).expect(200);
  await author.put(`${path}/revisions/1/yank`, { reason: 'Wrong' }).expect(200);
  await author.put(`${path}/deprecation`, { reason: 'Old' }).expect(200);
  await other.publish(await other.create('theirs'), tool('theirs', '1'));

  const heard = async (hook: typeof own) =>
    (await hook.settled()).map(({ payload: { type, data } }) => `${type} ${data.name}`);
  const events = ['revision.publish busy', 'revision.yank busy', 'installable.deprecate busy'];
  expect(await Promise.all([own, site, yanks, paused].map(heard))).toEqual([
    events,
    [...events, 'revision.publish theirs'],
    [events[1]],
    events,
  ]);
  expect(paused.received).toEqual([]);
  expect(own.received).toHaveLength(3);
  expect(await new Cli(author).ok(`webhook log ${yanks.id}`)).toMatch(/revision.yank +author\/busy@1 +delivered +1/);
  const older = await new Cli(author).ok(`webhook log ${own.id} --limit 1 --page 2`);
  expect(older).toMatch(/^DELIVERY.*\n.*revision.yank.*\nThere are 3 in all. Add --page 3/);
});

test('a delivery is given up in the end', async () => {
  const hook = await receiver(other, {}, Array(9).fill(503));
  await other.post(`${hook.path}/ping`).expect(202);
  await eventually(async () => {
    await shed.sql('UPDATE jobs SET due_at = now(); NOTIFY shed_jobs');
    return hook.received.length === 9;
  });
  expect(await hook.settled()).toMatchObject([{ status: 'failed', nextAttemptAt: null, payload: { type: 'ping' } }]);
});

test('webhooks are for maintainers, and the whole shed for site admins', async () => {
  const url = `${host.url}/unused`;
  for (const scope of [{ owner: 'author' }, { owner: 'author', name: 'busy' }, { owner: null }]) {
    expect(await refusal(other.post('/webhooks', { url, ...scope }))).toBe('403 forbidden');
  }
  expect(await refusal(other.post('/webhooks', { url: 'ftp://localhost/' }))).toBe('422 fetch-refused');
  for (const request of [other.get('/webhooks/1'), other.get('/webhooks/1/deliveries'), other.delete('/webhooks/1')]) {
    expect(await refusal(request)).toBe('404 not-found');
  }
  await author.put('/installables/author/flaky/grants/other', { role: 'maintainer' }).expect(200);
  expect((await other.read('/webhooks?owner=author&name=flaky')).items).toEqual([
    expect.not.objectContaining({ secret: expect.anything() }),
  ]);
});

test('a 410 pauses a webhook, and its owner sees why', async () => {
  const path = await author.create('gone');
  const hook = await receiver(author, { name: 'gone' }, [410]);
  await author.publish(path, tool('gone', '1'));
  expect(await hook.settled()).toMatchObject([{ status: 'failed', attempts: [{ status: 410 }] }]);
  expect(await author.read(hook.path)).toMatchObject({ active: false, pauseReason: 'Its URL answered 410 Gone.' });
  expect(await new Cli(author).ok('webhook list author/gone')).toContain('paused: Its URL answered 410 Gone.');
  expect((await shed.admin.read('/audit?action=webhook.pause')).items).toMatchObject([
    { actorKind: 'service', name: 'gone', details: { webhook: hook.id } },
  ]);
  expect((await author.patch(hook.path, { active: true }).expect(200)).body.pauseReason).toBeNull();
});

test("what a paused webhook misses is in its log and the shed's, and can be sent later", async () => {
  const { Logger } = await importBuilt('../../node_modules/@nestjs/common/index');
  const warn = jest.spyOn(Logger, 'warn');
  const path = await author.create('missed');
  const hook = await receiver(author, { name: 'missed' });
  await author.patch(hook.path, { active: false }).expect(200);
  await author.publish(path, tool('missed', '1'));
  const missed = await hook.settled();
  expect(missed).toMatchObject([{ status: 'failed', attempts: [{ error: 'The webhook is paused.' }] }]);
  const line = `The delivery ${missed[0].id} (revision.publish) of the webhook ${hook.id} is given up: the webhook is paused.`;
  await eventually(() => warn.mock.calls.flat().includes(line));
  warn.mockRestore();

  await author.patch(hook.path, { active: true }).expect(200);
  await author.post(`${hook.path}/deliveries/${missed[0].id}/resend`).expect(202);
  await hook.settled();
  expect(hook.received.map(({ body }) => JSON.parse(body).data.name)).toEqual(['missed']);
});

test.each([
  ['seconds', 429, () => '7200', 2],
  ['date', 503, () => new Date(Date.now() + 5 * HOUR_MS).toUTCString(), 5],
  ['excess', 429, () => '9'.repeat(400), 24],
])('Retry-After (%s) holds back every delivery of the webhook', async (name, status, header, hours) => {
  const path = await author.create(name);
  const hook = await receiver(author, { name }, [[status, header()]]);
  const hoursLeft = () =>
    eventually(async () => {
      const { items } = await author.read(`${hook.path}/deliveries`);
      const left = items.map(
        (each) => each.nextAttemptAt && Math.round((Date.parse(each.nextAttemptAt) - Date.now()) / HOUR_MS),
      );
      return !left.includes(0) && left;
    });
  await author.publish(path, tool(name, '1'));
  expect(await hoursLeft()).toEqual([hours]);
  await author.publish(path, tool(name, '2'));
  expect(await hoursLeft()).toEqual([hours, hours]);
  expect(hook.received).toHaveLength(1);

  await shed.sql(
    "UPDATE webhooks SET quiet_until = now() - interval '1 s'; UPDATE jobs SET due_at = now(); NOTIFY shed_jobs",
  );
  expect(await hook.settled()).toMatchObject([{ status: 'delivered' }, { status: 'delivered' }]);
});
