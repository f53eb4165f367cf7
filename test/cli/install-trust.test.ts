import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { fromNow, useGpg } from '../support/gpg.js';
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

async function publish(name: string, files, signer?: string, at = '', expires = '0') {
  const path = await lab.create(name);
  await lab.publish(path, files);
  if (!signer) return;
  const signature = String(gpg.sign(signer, await lab.bytes(`${path}/revisions/1/archive`), { at, expires }));
  await lab.post(`${path}/revisions/1/signatures`, { signature }).expect(201);
}

/** Returns the environment of a command whose clock is so many days ahead. */
function clockAhead(days: number) {
  const script = join(tempFolder(), 'clock.cjs');
  const source = `const Real = Date, now = () => Real.now() + ${days * 86_400_000};
    globalThis.Date = new Proxy(Real, {
      construct: (_, args) => (args.length > 0 ? new Real(...args) : new Real(now())),
      get: (_, name) => (name === 'now' ? now : Real[name]),
    });`;
  writeFileSync(script, source);
  return { NODE_OPTIONS: `--require=${script}` };
}

/** What the install said. It must have written all, or nothing. */
async function install(args: string, url = shed.url, env = {}) {
  const dest = join(tempFolder(), 'tools');
  const { status, stdout, stderr } = await new Cli({ url, token: undefined }, env).run(
    `install ${args} --dest ${dest}`,
  );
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

describe('a signature with an expiry of its own', () => {
  test('counts until its last minutes', async () => {
    await publish('brief', tool('brief', '1'), key, '', 'seconds=602');
    expect(await install('lab/brief --require-signature', shed.url, clockAhead(1 / 1440))).toMatch(/^ok .*signed by/);
  });

  test('stops no install, lock or sync once it has expired, but counts no more', async () => {
    await publish('lapsed', tool('lapsed', '1'), key, '', '1d');
    const later = clockAhead(2);
    const cli = new Cli(shed.anonymous, later);
    expect(await cli.run('install lab/lapsed --dest first')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('[signature-expired]'),
    });
    await cli.ok('install --lock first/shed.lock --dest second');
    await cli.ok('sync lab/lapsed --dest third');
    expect(await cli.fails('sync lab/lapsed --dest third --require-signature')).toMatch(
      /has expired.*\[signature-required\]/s,
    );
    expect(await install('lab/lapsed --require-signature', shed.url, later)).toMatch(
      /has expired.*\[signature-required\]/s,
    );
  });
});

test('a clock that is years behind changes nothing', async () => {
  expect(await install('lab/signed --require-signature', shed.url, clockAhead(-1000))).toMatch(/^ok .*signed by/);
});

test('a signature that is dated a little ahead counts on a clock that is a little behind', async () => {
  await publish('early', tool('early', '1'), key, fromNow(590));
  expect(await install('lab/early --require-signature', shed.url, clockAhead(-5 / 1440))).toMatch(/^ok .*signed by/);
});

describe('after an update of the key', () => {
  const at = (date: string) => ['--faked-system-time', `${date}T000000!`];
  const edit = (date: string, fingerprint: string, answers: string[]) =>
    gpg.run([...at(date), '--command-fd', '0', '--edit-key', fingerprint], `${answers.join('\n')}\nsave\n`);

  test('that replaces its address, its signature still counts', async () => {
    const moved = await addKey(gpg.generate({ at: '20200101T000000' }));
    await publish('moved', tool('moved', '1'), moved, '20200601T000000');
    gpg.run([...at('20210101'), '--quick-add-uid', moved, 'Moved <moved@example.org>']);
    edit('20210102', moved, ['uid 2', 'revuid', 'y', '0', '', 'y']);
    expect(String(gpg.run(['--with-colons', '--list-keys', moved]))).toMatch(/^uid:r:.*Test key/m);
    await addKey(moved);
    expect(await install(`lab/moved --trust ${moved}`)).toMatch(/^ok .*signed by/);
  });

  test('that takes back its right to sign, the revision installs', async () => {
    const demoted = await addKey(gpg.generate({ at: '20200101T000000' }));
    await publish('demoted', tool('demoted', '1'), demoted, '20200601T000000');
    edit('20200301', demoted, ['change-usage', 'S', 'Q']);
    await addKey(demoted);
    expect(await install('lab/demoted')).toMatch(/^ok .*\[signature-ignored\]/s);
  });

  test('that revokes the subkey, the revision installs', async () => {
    const primary = gpg.generate({ at: '20200101T000000', usage: 'cert' });
    gpg.addSubkey(primary, { at: '20200102T000000' });
    await publish('subkey', tool('subkey', '1'), await addKey(primary), '20200601T000000');
    edit('20990101', primary, ['key 1', 'revkey', 'y', '2', '', 'y']);
    await addKey(primary);
    expect((await lab.read('/installables/lab/subkey/revisions/1')).signatures).toMatchObject([{ status: 'revoked' }]);
    expect(await install('lab/subkey')).toMatch(/^ok .*is revoked.*\[signature-ignored\]/s);
  });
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
    answer = (request, response) => {
      // This mirror shows no log, so only the other checks can find its faults.
      if (request.url === '/api/v1/log') response.writeHead(404).end();
      else if (request.url!.endsWith('/install-plan')) response.end(JSON.stringify(plan));
      else others(request, response);
    };
  }

  test("another revision's signature is refused, even where none is required", async () => {
    const plan = await planOf('unsigned');
    plan.revisions[0].signatures = (await planOf('signed')).revisions[0].signatures;
    servePlan(plan);
    expect(await install('lab/unsigned', url)).toContain('[invalid-signature]');
  });

  test('a key or signature that cannot be read, or is too weak, stops only an install that requires one', async () => {
    const plan = await planOf('signed');
    const [good] = plan.revisions[0].signatures;
    const archive = await lab.bytes('/installables/lab/signed/revisions/1/archive');
    const by = (algorithm: string, digest?: string) => {
      const weak = gpg.generate({ algorithm });
      return { ...good, armoredKey: gpg.export(weak), armored: String(gpg.sign(weak, archive, { digest })) };
    };
    plan.revisions[0].signatures = [
      { ...good, armoredKey: 'lost' },
      { ...good, armored: good.armored.slice(0, 60) },
      { ...good, armoredKey: gpg.export(otherKey) },
      by('rsa1024'),
      by('rsa1024', 'SHA1'),
      by('dsa1024'),
    ];
    servePlan(plan);
    const said = await install('lab/signed', url);
    expect(said).toMatch(/^ok /);
    expect(said.match(/\[signature-ignored\]/g)).toHaveLength(6);
    expect(await install('lab/signed --require-signature', url)).toContain('[signature-required]');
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
