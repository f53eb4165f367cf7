// The command with gpg as people have it set up.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import type { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { noise, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, commandIn, writeFiles } from './cli.js';

// GnuPG 2.5 made this Ed448 key and a signature by it, which GnuPG 2.2 cannot.
const ED448_KEY = Buffer.from(
  'mEkFZZIAgBYAAAA/AytlcQHGN3D69DQrRsrljJXG5/jc3IRksw1I/yBIKGsHe/oiuKweYGtwjIlUbiAV32usYeRNvIzpEGUUOGcAtBhUZXN0IDxlZDQ0OEBleGFtcGxlLm9yZz6I4wUTFgoAYyIhBaoMODXXkTlkg6X+8h5sCDR33/jphyGWQfeC9vNX3L2jBQJlkgCAGxSAAAAAAAQADm1hbnUyLDIuNSsxLjEyLDIsMgIbAwULCQgHAgIiAgYVCgkICwIEFgIDAQIeBwIXgAAAR9cBx17QVuwehbyri+nx6K7ceCV09gKp4b3B4XZHe6k8sLARiSNYWSJ4ESquWBGK0YWMi3TbN2OGwiR/gAHIgyDqupFFF0KpzBrl/C5JIBsAtD7bPpsF6gdsSxyeohuQ7WIDELd5UADxdKD/kHvbA25wzAC8FjAA',
  'base64',
);
const ED448_SIGNATURE = Buffer.from(
  'iMUFABYKAEUiIQWqDDg115E5ZIOl/vIebAg0d9/46YchlkH3gvbzV9y9owUCazatPRsUgAAAAAAEAA5tYW51MiwyLjUrMS4xMiwyLDIAAKH3AcMEolhFaihqQlOvhaRI0mCLvCqRfAF9GRBae4Sffo4i5uk+IFVBBWfnMXpuxjAaiE6EUA3HwSOYoAABx0tIxMB8sPE5AOieZEJzvmfFQfK5e+EJ6ivaSDHK4ac/oEBuzjlZPxyfiZIImCMjJ/5XeKH1d/wdAA==',
  'base64',
);
const LONG_AGO = '20200101T000000';

const shed = useShed();
const gpg = useGpg();
let ada: Client;
let cli: Cli;
let count = 0;

beforeAll(async () => {
  ada = await shed.user('ada');
  cli = new Cli(ada, { GNUPGHOME: gpg.home });
});

const configure = (...lines: string[]) => writeFileSync(join(gpg.home, 'gpg.conf'), lines.join('\n'));
afterEach(() => configure());

const fileWith = (content: string | Buffer) => join(writeFiles({ key: content }), 'key');
const publishing = (...options: string[]) => {
  const name = `tool${++count}`;
  return ['publish', writeFiles(tool(name, '1')), '--name', name, '--sign', ...options];
};

async function signersAfter(command: string[]) {
  await cli.ok(command);
  const { signatures } = await ada.read(`/installables/ada/tool${count}/revisions/1`);
  return signatures.map(({ fingerprint }) => fingerprint).sort();
}

test.each([
  ['the package', () => commandIn(PACKAGE_ROOT)],
  ['the one file', () => join(writeFiles({ shed: readFileSync(join(PACKAGE_ROOT, 'dist/shed')) }), 'shed')],
])('%s adds, signs and verifies with Brainpool, and a subkey on secp256k1', async (_, script) => {
  const own = new Cli(ada, { GNUPGHOME: gpg.home }, script());
  const key = gpg.generate({ algorithm: 'brainpoolP384r1', usage: 'cert' });
  gpg.addSubkey(key, { algorithm: 'secp256k1/ecdsa' });
  await own.ok(`key add ${key}`);
  await own.ok(publishing('--key', key));
  expect(await own.ok(`install ada/tool${count} --dest tools --require-signature`)).toContain(`signed by ${key}`);
});

describe('`key add`', () => {
  test('takes the one valid key of an address, and lists the fingerprints of several', async () => {
    const address = 'al@example.org';
    const expired = gpg.generate({ address, at: LONG_AGO, expires: '1y' });
    const revoked = gpg.generate({ address });
    gpg.revoke(revoked);
    expect(await cli.fails(`key add ${address}`)).toContain('2 keys, of which none is valid');

    const [valid, others] = [gpg.generate({ address }), gpg.generate({ address: `s${address}` })];
    const { stdout, stderr } = await cli.run(`key add ${address}`);
    expect(stdout).toContain(`${valid}, which is valid`);
    expect(stderr).toMatch(new RegExp(`${expired}.* is expired.*\n.*${revoked}.* is revoked`));
    expect(await signersAfter(publishing('--key', address))).toEqual([valid]);

    const second = gpg.generate({ address });
    const refusal = await cli.fails(`key add ${address}`);
    expect([valid, second, others].map((key) => refusal.includes(key))).toEqual([true, true, false]);
    expect(await cli.json(`key add ${revoked}`)).toMatchObject({ status: 'revoked' });
  });

  test('reads a binary file, and leaves out a photo that is too large to send', async () => {
    const key = gpg.generate();
    const photo = fileWith(Buffer.concat([Buffer.from('ffd8ffe000104a464946', 'hex'), noise('photo', 500_000)]));
    gpg.run(['--command-fd', '0', '--edit-key', key], `addphoto\n${photo}\ny\nsave\n`);
    const exported = gpg.run(['--export', key]);
    expect(exported.length).toBeGreaterThan(500_000);
    expect(await cli.json(['key', 'add', fileWith(exported)])).toMatchObject({ fingerprint: key });
  });

  test.each<[string, () => string | Buffer]>([
    ['Ed448', () => ED448_KEY],
    ['a DSA key', () => gpg.export(gpg.generate({ algorithm: 'dsa1024' }))],
    ['an RSA key of 1024 bits', () => gpg.export(gpg.generate({ algorithm: 'rsa1024' }))],
    ['a private key', () => gpg.run(['--export-secret-keys', gpg.generate()])],
    ['a revocation certificate', () => readFileSync(join(gpg.home, 'openpgp-revocs.d', `${gpg.generate()}.rev`))],
    ['a signature', () => gpg.sign(gpg.generate(), Buffer.from('x'))],
    ['SSH', () => 'ssh-ed25519 AAAA me@example.org'],
  ])('is refused with the cause: %s', async (cause, content) => {
    expect(await cli.fails(['key', 'add', fileWith(content())])).toMatch(new RegExp(`${cause}.*\\[invalid-key]`));
  });
});

describe('signing', () => {
  let first: string, second: string, unknown: string;

  beforeAll(async () => {
    [first, second, unknown] = [gpg.generate({ algorithm: 'rsa2048' }), gpg.generate(), gpg.generate()];
    for (const key of [first, second]) await ada.post('/users/ada/keys', { armoredKey: gpg.export(key) }).expect(201);
  });

  test('is not upset by what gpg.conf says of formats, digests and output', async () => {
    const key = gpg.generate();
    configure(
      ...['textmode', 'no-armor', 'emit-version', 'comment My PRIVATE KEY is safe', 'with-colons', 'verbose'],
      ...[`output ${join(gpg.home, 'elsewhere')}`, 'export-options export-dane', 'digest-algo SHA1'],
      ...[`default-key ${key}`, 'default-sig-expire 1y', 'sig-notation note@example.org=%g'],
    );
    await cli.ok(`key add ${key}`);
    expect(await signersAfter(publishing())).toEqual([key]);
    await cli.ok(`sign ada/tool${count}@1 --key ${first}`);
    expect(await cli.ok(`install ada/tool${count} --dest tools --trust ${first}`)).toContain(first);
  });

  test('with several local-users stores each that the shed knows, or only the one of --key', async () => {
    configure(...[unknown, first, second].map((key) => `local-user ${key}`));
    expect(await signersAfter(publishing())).toEqual([first, second].sort());
    expect(await signersAfter(publishing('--key', second))).toEqual([second]);
  });

  test('with a critical notation is refused before anything is created', async () => {
    configure('sig-notation !note@example.org=x');
    expect(await cli.fails(publishing('--key', first))).toMatch(/critical notation note@example.org.*gpg.conf/);
    await ada.get(`/installables/ada/tool${count}`).expect(404);
  });

  test('with an unknown key, or a weak subkey, works once the advice is followed', async () => {
    const key = gpg.generate({ at: LONG_AGO });
    gpg.addSubkey(key, { algorithm: 'rsa1024', at: LONG_AGO });
    const command = publishing('--key', key);
    await cli.ok(/`shed (key add \w+)`/.exec(await cli.fails(command))![1]!);
    gpg.run(/RSA key of 1024 bits.*`gpg (.*?)`/.exec(await cli.fails(command))![1]!.split(' '));
    await cli.ok(`key add ${key}`);
    expect(await signersAfter(command)).toEqual([key]);
  });

  test('with Ed448 is refused as that', async () => {
    const upload = ada.upload(await ada.create('curved'), tarball(tool('a', '1')), { signature: ED448_SIGNATURE });
    expect((await upload.expect(422)).body.detail).toContain('Ed448');
  });
});
