// What these cost in time and memory is measured by bench/hostile-input.js.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import * as openpgp from 'openpgp';
import { type Client, codes, refusal } from '../support/client.js';
import {
  archiveOf,
  denseXml,
  HOSTILE_UPLOADS,
  HOSTILE_YAML,
  manyFilesOfZeros,
  repeat,
} from '../support/hostile-uploads.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let ada: Client;
let path: string;

beforeAll(async () => {
  ada = await shed.user('ada');
  path = await ada.create('target');
});

describe('an upload', () => {
  test.each(HOSTILE_UPLOADS)('is refused for %s, and the next one is read', async (_, code, make) => {
    expect((await ada.upload(path, make())).body.code).toBe(code);
    expect(readdirSync(join(shed.dataDir, 'tmp'))).toEqual([]);
    await ada.upload(path, tool('sort', '1.0'), { dryRun: true }).expect(200);
  });

  test.each(HOSTILE_YAML)('with %s in a workflow gets a warning', async (_, yaml) => {
    const { body } = await ada.upload(path, archiveOf({ 'a.gxwf.yml': yaml }), { dryRun: true }).expect(200);
    expect(codes(body)).toContain('unreadable-file');
  });

  test('cannot have fields that build arrays or objects', async () => {
    const { body } = await ada.upload(path, tool('sort', '1.0'), { 'a[50000000]': 'x', 'a[b]': 'x' }).expect(400);
    expect(body.detail).toMatch(/nesting/i);
  });
});

describe('a reader', () => {
  const hurried = useShed({ SHED_MAX_READ_SECONDS: '1', SHED_READERS: '1', SHED_MAX_UNPACKED_MIB: '1000000' });

  test('that runs out of memory is replaced, and uploads beside it are not affected', async () => {
    const ordinary = () => ada.upload(path, tool('sort', '1.0'), { dryRun: true }).expect(200);
    const [{ body }] = await Promise.all([ada.upload(path, denseXml()).expect(413), ordinary(), ordinary()]);
    expect(body.detail).toContain('128 MiB of memory');
    await Promise.all([ordinary(), ordinary()]);
  });

  test('that runs out of time is ended, and leaves nothing behind', async () => {
    const { admin, dataDir } = hurried;
    const { body } = await admin.upload(await admin.create('slow'), manyFilesOfZeros(200)).expect(413);
    expect(body.detail).toContain('more than 1 s');
    expect(readdirSync(join(dataDir, 'tmp'))).toEqual([]);
  });
});

describe('a JSON body', () => {
  const post = (route: string, text: string) => ada.request('post', route).type('json').send(text);

  test('is refused if it is oversized', async () => {
    expect(await refusal(ada.post('/groups', { name: 'x'.repeat(3e6) }))).toBe('413 request-too-large');
  });

  test.each(['/api/v1/installables/ada/target/suite-revisions/refresh', '/api/repositories'])(
    'gets a short answer, however bad: %s',
    async (route) => {
      for (const value of ['['.repeat(1e4) + ']'.repeat(1e4), `[${'0,'.repeat(1e5)}0]`, `[${'0,'.repeat(9000)}0]`]) {
        const reply = await post(route, `{"only": ${value}, "category_ids[]": ${value}}`);
        expect([400, 413]).toContain(reply.status);
        expect(reply.text.length).toBeLessThan(20_000);
      }
    },
  );
});

describe('a key', () => {
  const add = async (armoredKey: string) => (await ada.post('/users/ada/keys', { armoredKey })).body;
  const generate = async (options = {}) =>
    (await openpgp.generateKey({ userIDs: { name: 'Ada' }, format: 'object', ...options })).publicKey;

  test('is refused if it is oversized', async () => {
    expect(await add('x'.repeat(1e6))).toMatchObject({ code: 'invalid-request' });
  });

  test('is refused before any arithmetic if its numbers are larger than those of any real key', async () => {
    const key = await generate({ type: 'rsa', rsaBits: 2048, subkeys: [] });
    Object.assign(key.keyPacket.publicParams, { e: new Uint8Array(1000).fill(255) });
    expect(await add(key.armor())).toMatchObject({ code: 'invalid-key', detail: expect.stringContaining('larger') });
  });

  test('is refused if it has signed itself countless times', async () => {
    const key = await generate();
    key.users[0]!.selfCertifications = Array(600).fill(key.users[0]!.selfCertifications[0]);
    expect(await add(key.armor())).toMatchObject({
      code: 'invalid-key',
      detail: expect.stringContaining('of its own'),
    });
  });
});

test('a comparison that is costly to work out leaves patches out', async () => {
  const compared = await ada.create('compared');
  const lines = (mark: string) => repeat(990, (line) => `${mark}${line}\n`);
  for (const version of ['a', 'b']) {
    const files = { 1: lines(version), 2: lines(version), 3: lines(version), small: `${version}\n` };
    await ada.publish(compared, files, { version });
  }
  const { files } = await shed.anonymous.read(`${compared}/compare/a/b`);
  expect(files.map(({ patch }) => patch?.split('\n').at(-2))).toEqual(['+b989', '+b989', undefined, '+b']);
});
