import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import pg from 'pg';
import { tarball, tool } from '../support/packages.js';
import { createDatabase } from '../support/shed.js';
import { FaultyShed, until } from './support.js';

const FORM = 'multipart/form-data; boundary=edge';

async function startShed(stallSeconds: string) {
  const shed = new FaultyShed({ DATABASE_URL: (await createDatabase()).url, SHED_STALL_SECONDS: stallSeconds });
  return { shed: await shed.start(), path: await shed.admin.create('sent') };
}

function formOf(field: string, archive: Buffer) {
  const head = `--edge\r\nContent-Disposition: form-data; name="${field}"; filename="upload"\r\n\r\n`;
  return Buffer.concat([Buffer.from(head), archive, Buffer.from('\r\n--edge--\r\n')]);
}

/** Sends the headers of a request, and leaves its body to the caller. */
function begin({ admin }: FaultyShed, route: string, type = 'text/plain', length = 0) {
  const socket = connect(Number(new URL(admin.url).port), '127.0.0.1').on('error', () => undefined);
  const headers = [
    'Host: shed',
    `Authorization: Bearer ${admin.token}`,
    `Content-Type: ${type}`,
    `Content-Length: ${length}`,
  ];
  socket.write([`${route} HTTP/1.1`, ...headers, 'Connection: close', '', ''].join('\r\n'));
  return socket;
}

/** Also those that have been deleted, and so take up room unseen. */
function openDataFiles({ server, env }: FaultyShed) {
  const folder = `/proc/${server.child.pid}/fd`;
  return readdirSync(folder).filter((descriptor) => {
    try {
      return readlinkSync(`${folder}/${descriptor}`).startsWith(env.SHED_DATA_DIR!);
    } catch {
      return false;
    }
  });
}

const archive = tarball(tool('sent', '1', { noise: randomBytes(300_000) }));

test('a request that stalls is told so, and a slow one is served', async () => {
  const { shed, path } = await startShed('2');
  const { body: repositories } = await shed.admin.request('get', '/api/repositories').expect(200);
  const stalled = [
    [`POST /api/v1${path}/revisions`, FORM, formOf('archive', archive)],
    [`POST /api/repositories/${repositories[0].id}/changeset_revision`, FORM, formOf('file', archive)],
    ['POST /api/v1/groups', 'application/json', Buffer.from('{"name": "never"}')],
  ] as const;
  const replies = stalled.map(([route, type, body]) => {
    const socket = begin(shed, route, type, body.length);
    socket.write(body.subarray(0, body.length >> 1));
    return text(socket);
  });
  await until('both uploads are being saved', () => openDataFiles(shed).length === 2);
  for (const reply of await Promise.all(replies)) {
    expect(reply).toMatch(
      /^HTTP\/1.1 408 .*"code":"request-timeout","detail":"Nothing more of the request came for 2 s."/s,
    );
  }
  await until('their files are gone', () => [...openDataFiles(shed), ...shed.temporaryFiles()].length === 0);

  const [route, type, body] = stalled[0];
  const slow = begin(shed, route, type, body.length);
  for (let start = 0; start < body.length; start += 50_000) {
    slow.write(body.subarray(start, start + 50_000));
    await sleep(500);
  }
  expect(await text(slow)).toMatch(/^HTTP\/1.1 201 /);
  await shed.expectClean(1);
  expect(shed.server.output).not.toContain('"stack"');
});

test('a client that waits for the shed is not taken for stalled', async () => {
  const { shed, path } = await startShed('1');
  const blocker = new pg.Client(shed.env.DATABASE_URL);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK changesets IN SHARE MODE');
  await Promise.all([shed.admin.publish(path, archive), sleep(3500).then(() => blocker.end())]);
  await shed.expectClean(1);
});

test('an upload whose client hangs up at any point is whole or absent, and leaves no files', async () => {
  const { shed, path } = await startShed('3600');
  const body = formOf('archive', archive);
  for (const sent of [0, 20, 100, body.length >> 1, body.length - 5, body.length]) {
    for (const hangUp of ['destroy', 'resetAndDestroy', 'end'] as const) {
      // At once, which is before the shed has checked the credential, and once it is reading.
      for (const pauseMs of [0, 100]) {
        const socket = begin(shed, `POST /api/v1${path}/revisions`, FORM, body.length).resume();
        await new Promise((resolve) => socket.write(body.subarray(0, sent), resolve));
        if (pauseMs > 0) await sleep(pauseMs);
        socket[hangUp]();
      }
    }
    if (sent < body.length) expect((await shed.admin.read(`${path}/revisions`)).total).toBe(0);
  }
  expect([200, 201]).toContain((await shed.admin.upload(path, archive)).status);
  await shed.expectClean(1);
  expect([openDataFiles(shed), shed.server.output.includes('"stack"')]).toEqual([[], false]);
}, 120_000);

test('a download whose client stops reading or hangs up lets go of its file', async () => {
  const { shed, path } = await startShed('2');
  // More than the buffers of a connection hold.
  await shed.admin.publish(path, tool('sent', '1', { noise: randomBytes(24 * 1024 * 1024) }));
  const routes = [`GET /api/v1${path}/revisions/1/archive`, 'GET /repos/admin/sent?cmd=getbundle'];
  for (const hangsUp of [true, false]) {
    const sockets = routes.map((route) => begin(shed, route));
    await Promise.all(sockets.map((socket) => once(socket, 'readable')));
    await until('both are being sent', () => openDataFiles(shed).length === 2);
    if (hangsUp) for (const socket of sockets) socket.destroy();
    await until('neither is', () => openDataFiles(shed).length === 0);
    for (const socket of sockets) socket.destroy();
  }
  await shed.expectClean(1);
  expect(shed.server.output).not.toContain('"stack"');
}, 120_000);
