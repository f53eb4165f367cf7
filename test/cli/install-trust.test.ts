import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { useGpg } from '../support/gpg.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli } from './cli.js';

const shed = useShed();
const gpg = useGpg();
let lab: Client;
let key: string;
let otherKey: string;

async function addKey(fingerprint: string) {
  await lab.post('/users/lab/keys', { armoredKey: gpg.export(fingerprint) }).expect(201);
  return fingerprint;
}

async function publish(name: string, files, signer?: string, at = '') {
  const path = await lab.create(name);
  await lab.publish(path, files);
  if (!signer) return;
  const signature = String(gpg.sign(signer, await lab.bytes(`${path}/revisions/1/archive`), { at }));
  await lab.post(`${path}/revisions/1/signatures`, { signature }).expect(201);
}

/** What the install said. It must have written all, or nothing. */
async function install(args: string, url = shed.url) {
  const dest = join(tempFolder(), 'tools');
  const { status, stdout, stderr } = await new Cli({ url, token: undefined }).run(`install ${args} --dest ${dest}`);
  expect(existsSync(dest)).toBe(status === 0);
  return status === 0 ? `ok ${stdout}${stderr}` : stderr;
}

beforeAll(async () => {
  lab = await shed.user('lab');
  [key, otherKey] = [await addKey(gpg.generate()), await addKey(gpg.generate())];
  await publish('signed', tool('signed', '1'), key);
  await publish('unsigned', tool('unsigned', '1'));
  await publish('suite_unsigned', dependencies('lab/signed', 'lab/unsigned'));
  await publish('suite_signed', dependencies('lab/suite_unsigned'), key);
  await publish('needy', tool('needy', '1', dependencies('lab/unsigned')), key);
});

test('a signed revision installs, and a signed suite vouches for all its members', async () => {
  expect(await install('lab/signed --require-signature')).toMatch(new RegExp(`^ok .*signed by ${key}`));
  expect(await install(`lab/suite_signed --trust ${otherKey} --trust ${key.toLowerCase()}`)).toMatch(
    /^ok .*4 revisions/s,
  );
});

test.each(['unsigned', 'suite_unsigned', 'needy'])('%s is refused for what is not signed', async (name) => {
  const said = await install(`lab/${name} --require-signature`);
  expect(said).toContain('[signature-required]');
  expect(said).toContain('lab/unsigned@1 is not signed.');
  expect(said).not.toContain('lab/signed');
});

test('--trust refuses a signature by another key', async () => {
  expect(await install(`lab/signed --trust ${otherKey}`)).toContain(`is signed only by ${key}`);
});

test('a revoked key does not count, and its revision still installs where none is required', async () => {
  const revoked = await addKey(gpg.generate());
  await publish('revoked', tool('revoked', '1'), revoked);
  gpg.revoke(revoked);
  await addKey(revoked);
  expect(await install(`lab/revoked --trust ${revoked}`)).toMatch(/revoked.*\[signature-required\]/);
  expect(await install('lab/revoked')).toMatch(/^ok .*\[signature-ignored\]/s);
});

test('a key that has expired since counts, with a warning', async () => {
  const expiring = await addKey(gpg.generate({ at: '20200101T000000' }));
  await publish('expired', tool('expired', '1'), expiring, '20200601T000000');
  gpg.run(['--faked-system-time', '20200701T000000!', '--quick-set-expire', expiring, '2021-01-01']);
  await addKey(expiring);
  expect(await install('lab/expired --require-signature')).toMatch(/^ok .*\[signature-expired\]/s);
});

describe('through a faulty mirror', () => {
  let answer: RequestListener;
  let url: string;
  const mirror = createServer((request, response) => answer(request, response));
  beforeAll(async () => {
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    url = `http://127.0.0.1:${(mirror.address() as AddressInfo).port}`;
  });
  afterAll(() => void mirror.close().closeAllConnections());

  const planOf = (name: string) => lab.read(`/installables/lab/${name}/revisions/1/install-plan`);

  function servePlan(
    plan: object,
    others: RequestListener = (request, response) =>
      response.writeHead(307, { location: shed.url + request.url }).end(),
  ) {
    answer = (request, response) =>
      request.url!.endsWith('/install-plan') ? response.end(JSON.stringify(plan)) : others(request, response);
  }

  test("another revision's signature is refused, even where none is required", async () => {
    const plan = await planOf('unsigned');
    plan.revisions[0].signatures = (await planOf('signed')).revisions[0].signatures;
    servePlan(plan);
    expect(await install('lab/unsigned', url)).toContain('[invalid-signature]');
  });

  test('a fingerprint is taken from the key, and not from the plan', async () => {
    const plan = await planOf('signed');
    plan.revisions[0].signatures[0].fingerprint = otherKey;
    servePlan(plan);
    expect(await install(`lab/signed --trust ${otherKey}`, url)).toContain('[signature-required]');
  });

  test("a member that the suite's manifest lacks is refused", async () => {
    const plan = await planOf('suite_signed');
    plan.revisions.at(-1).members.push({ owner: 'lab', name: 'unsigned', version: '1' });
    servePlan(plan);
    expect(await install('lab/suite_signed', url)).toMatch(/manifest of lab\/suite_signed@1 .* lab\/unsigned@1/);
  });

  test('a plan for something else is refused', async () => {
    servePlan(await planOf('signed'));
    expect(await install(`lab/unsigned --trust ${key}`, url)).toMatch(/plan is for lab\/signed@1/);
  });

  test('an interrupted download leaves nothing', async () => {
    const dest = join(tempFolder(), 'tools');
    servePlan(await planOf('signed'), () => child.kill('SIGINT'));
    const child = new Cli({ url, token: undefined }).start(['install', 'lab/signed', '--dest', dest]);
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(existsSync(dest)).toBe(false);
  });
});
