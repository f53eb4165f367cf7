import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { flipByte } from '../cli/cli.js';
import { type Client, codes, refusal } from '../support/client.js';
import { fromNow, useGpg } from '../support/gpg.js';
import { eventually } from '../support/host.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { holding, lockOf, lockWaiters } from '../support/waiting.js';

const shed = useShed();
const gpg = useGpg();
let author: Client, colleague: Client, path: string, mainKey: string;
let count = 0;
const nextArchive = () => tarball(tool('sort', String(++count)));

async function addKey(fingerprint: string, by = author, owner = `users/${by.name}`) {
  return (await by.post(`/${owner}/keys`, { armoredKey: gpg.export(fingerprint) }).expect(201)).body;
}

function uploadSigned(fingerprint: string, options = {}, by = author) {
  const archive = nextArchive();
  return by.upload(path, archive, { signature: gpg.sign(fingerprint, archive, options) });
}

const statusOf = async (version: string) =>
  (await shed.anonymous.read(`${path}/revisions/${version}`)).signatures[0].status;

beforeAll(async () => {
  [author, colleague] = [await shed.user('author'), await shed.user('colleague')];
  path = await author.create('signed');
  await addKey((mainKey = gpg.generate()));
});

describe('a signature is stored', () => {
  test.each([
    ['Ed25519, armoured', 'ed25519', true],
    ['NIST P-384', 'nistp384', true],
    ['Brainpool', 'brainpoolP256r1', true],
    ['secp256k1', 'secp256k1', true],
    ['RSA, binary', 'rsa2048', false],
  ])('by %s, and gpg verifies what the shed serves', async (_, algorithm, armor) => {
    const { fingerprint } = await addKey(gpg.generate({ algorithm }));
    const { body } = await uploadSigned(fingerprint, { armor, digest: 'SHA512' }).expect(201);
    expect(body).toMatchObject({ signed: true, signatures: [{ fingerprint, signer: 'author', status: 'valid' }] });

    const file = join(gpg.home, 'served.asc');
    writeFileSync(file, await shed.anonymous.bytes(`${path}/revisions/latest/signature`));
    const verdict = gpg.run(
      ['--status-fd', '1', '--verify', file, '-'],
      await shed.anonymous.bytes(`${path}/revisions/latest/archive`),
    );
    expect(String(verdict)).toContain(`VALIDSIG ${fingerprint}`);
  });

  test('by a signing subkey, once the key has been updated with it', async () => {
    const primary = gpg.generate({ usage: 'cert' });
    await addKey(primary);
    gpg.addSubkey(primary);
    expect(await refusal(uploadSigned(primary))).toBe('422 invalid-signature');
    await addKey(primary);
    expect((await uploadSigned(primary).expect(201)).body.signatures).toMatchObject([
      { fingerprint: primary, status: 'valid' },
    ]);
  });

  test('later, beside others, as text with Windows line endings, and once for each key', async () => {
    const { body } = await uploadSigned(mainKey).expect(201);
    const url = `${path}/revisions/${body.version}`;
    const { fingerprint } = await addKey(gpg.generate());
    const signature = String(gpg.sign(fingerprint, await author.bytes(`${url}/archive`))).replaceAll('\n', '\r\n');
    await author.post(`${url}/signatures`, { signature }).expect(201);
    const { signatures } = (await author.post(`${url}/signatures`).field('signature', signature).expect(200)).body;
    expect(signatures.map((each) => each.fingerprint)).toEqual([mainKey, fingerprint]);
    expect(String(await author.bytes(`${url}/signature?fingerprint=${fingerprint}`))).toBe(signatures[1].armored);
  });

  test("by the owner's or a maintaining group's key, but not by another maintainer's", async () => {
    const [groupKey, colleagueKey] = [gpg.generate(), gpg.generate()];
    await colleague.post('/groups', { name: 'lab' }).expect(201);
    await addKey(groupKey, colleague, 'groups/lab');
    await addKey(colleagueKey, colleague);
    await author.put(`${path}/grants/colleague`, { role: 'maintainer' }).expect(200);
    expect(await refusal(uploadSigned(groupKey, {}, colleague))).toBe('422 invalid-signature');

    await author.put(`${path}/grants/lab`, { role: 'maintainer' }).expect(200);
    for (const [key, signer] of [
      [groupKey, 'lab'],
      [mainKey, 'author'],
      [colleagueKey, 'colleague'],
    ]) {
      expect((await uploadSigned(key, {}, colleague).expect(201)).body.signatures).toMatchObject([{ signer }]);
    }
    expect(await refusal(uploadSigned(colleagueKey))).toBe('422 invalid-signature');
  });

  test('for each key that may sign here, if one file holds several, but not if one of those is false', async () => {
    const [stranger, second] = [gpg.generate(), (await addKey(gpg.generate())).fingerprint];
    const archive = nextArchive();
    const signers = [stranger, mainKey, second].flatMap((key) => ['--local-user', key]);
    const mixed = Buffer.concat([gpg.sign(mainKey, archive), gpg.sign(second, Buffer.from('other'))]);
    expect(await refusal(author.upload(path, archive, { signature: mixed }))).toBe('422 invalid-signature');
    const { signatures } = await author.publish(path, archive, { signature: gpg.run([...signers, '-b'], archive) });
    expect(signatures.map((each) => each.fingerprint).sort()).toEqual([mainKey, second].sort());
  });

  test('only over the stored archive, which for a suite or a repeat is not the upload', async () => {
    const suite = await author.create('suite_signed');
    const upload = tarball(dependencies('author/signed'));
    const created = await author.publish(suite, upload, { signature: gpg.sign(mainKey, upload) });
    expect([created.signed, codes(created)]).toEqual([false, ['signature-not-stored']]);

    const sign = (content: Buffer) =>
      author.post(`${suite}/revisions/1/signatures`).attach('signature', gpg.sign(mainKey, content), 'a.asc');
    expect(await refusal(sign(upload))).toBe('422 invalid-signature');
    expect((await sign(await author.bytes(`${suite}/revisions/1/archive`)).expect(201)).body.signed).toBe(true);
  });
});

describe('the whole upload is refused for a signature', () => {
  const expectRefused = async (request: ReturnType<Client['upload']>, cause: string) => {
    const { body } = await request.expect(422);
    expect(body).toMatchObject({ code: 'invalid-signature', detail: expect.stringContaining(cause) });
    await author.get(`${path}/revisions/${count}`).expect(404);
  };

  test('over other bytes', () =>
    expectRefused(
      author.upload(path, nextArchive(), { signature: gpg.sign(mainKey, Buffer.from('x')) }),
      'does not fit',
    ));

  test('that has expired, is dated in the future, or uses a weak hash', async () => {
    const { fingerprint } = await addKey(gpg.generate({ algorithm: 'rsa2048', at: '20200101T000000' }));
    await expectRefused(uploadSigned(fingerprint, { at: '20200601T000000', expires: '1d' }), 'expired at 2020-06-02');
    await expectRefused(uploadSigned(fingerprint, { at: fromNow(3600) }), "Check the signer's clock");
    await expectRefused(uploadSigned(fingerprint, { digest: 'SHA1' }), 'SHA1');
  });

  test('by an unknown key', () => expectRefused(uploadSigned(gpg.generate()), 'is not a key of'));

  test('by an expired key or subkey, even if it is dated before the expiry', async () => {
    const expired = gpg.generate({ at: '20200101T000000', expires: '1y' });
    expect(await addKey(expired)).toMatchObject({ status: 'expired', expiresAt: '2020-12-31T00:00:00.000Z' });
    await expectRefused(uploadSigned(expired, { at: '20200601T000000' }), 'is expired');

    const primary = gpg.generate({ at: '20200101T000000', usage: 'cert' });
    gpg.addSubkey(primary, { at: '20200102T000000', expires: '1y' });
    expect((await addKey(primary)).status).toBe('valid');
    await expectRefused(uploadSigned(primary, { at: '20200601T000000' }), 'is expired');
  });

  test('by a revoked key, which an older copy does not bring back; what it signed before is shown as such', async () => {
    const { fingerprint, armoredKey: olderCopy } = await addKey(gpg.generate());
    const { version } = (await uploadSigned(fingerprint).expect(201)).body;
    const archive = nextArchive();
    const signature = gpg.sign(fingerprint, archive);

    gpg.revoke(fingerprint);
    expect((await addKey(fingerprint)).status).toBe('revoked');
    expect((await author.post('/users/author/keys', { armoredKey: olderCopy }).expect(201)).body.status).toBe(
      'revoked',
    );
    await expectRefused(author.upload(path, archive, { signature }), 'is revoked');
    expect(await statusOf(version)).toBe('revoked');
  });

  test('by a key that was revoked only here', async () => {
    const { fingerprint } = await addKey(gpg.generate());
    const { version } = (await uploadSigned(fingerprint).expect(201)).body;
    await author.delete(`/users/author/keys/${fingerprint.toLowerCase()}`).expect(200);
    expect([(await addKey(fingerprint)).status, await statusOf(version)]).toEqual(['revoked', 'revoked']);
    await expectRefused(uploadSigned(fingerprint), 'is revoked');
  });
});

describe('signing again with the same key', () => {
  let key: string, url: string, archive: Buffer;
  const sign = (options: object) =>
    author.post(`${url}/signatures`, { signature: String(gpg.sign(key, archive, options)) });
  const stored = async () => (await shed.anonymous.read(url)).signatures;

  beforeAll(async () => {
    await addKey((key = gpg.generate({ at: '20200101T000000' })));
    url = `${path}/revisions/${(await author.publish(path, (archive = nextArchive()))).version}`;
  });

  test('keeps the newer signature, and answers 201 only if it stored one', async () => {
    await sign({ at: '20210101T000000' }).expect(201);
    await sign({ at: '20220101T000000', expires: '20500101T000000' }).expect(201);
    const newer = await stored();
    expect(newer).toMatchObject([
      { signedAt: '2022-01-01T00:00:00.000Z', status: 'valid', expiresAt: expect.stringMatching(/^20(49|50)/) },
    ]);
    await sign({ at: '20210101T000000' }).expect(200);
    await sign({ at: '20220101T000000', expires: '20500101T000000' }).expect(200);
    expect(await stored()).toEqual(newer);
    await sign({ at: '20220101T000000' }).expect(201);
  });

  test('works at an upload too', async () => {
    await author.upload(path, archive, { signature: gpg.sign(key, archive, { at: '20230101T000000' }) }).expect(200);
    expect(await stored()).toMatchObject([{ signedAt: '2023-01-01T00:00:00.000Z' }]);
  });

  test('stores one of several equal signatures that come at once', async () => {
    const replies = await Promise.all(Array.from({ length: 4 }, () => sign({ at: '20240101T000000' })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 201]);
  });

  test('blames no signature for a damaged archive', async () => {
    const mend = flipByte(shed.dataDir, (await author.read(url)).sha256);
    expect(await refusal(sign({}))).toBe('500 damaged-file');
    mend();
  });

  test('is refused if the key is revoked while it waits for the lock', async () => {
    const { reply } = await holding(shed, lockOf(path), async () => {
      const reply = sign({}).then(({ body }) => body.detail);
      await eventually(() => lockWaiters(shed));
      await author.delete(`/users/author/keys/${key}`).expect(200);
      return { reply };
    });
    expect(await reply).toContain('is revoked');
  });
});

describe('a key', () => {
  test('is refused if it is dated in the future', async () => {
    const armoredKey = gpg.export(gpg.generate({ at: fromNow(3600) }));
    expect(await refusal(author.post('/users/author/keys', { armoredKey }))).toBe('422 invalid-key');
  });

  test('that has expired is valid again once it is extended', async () => {
    const { fingerprint } = await addKey(gpg.generate({ at: '20200101T000000', expires: '1y' }));
    gpg.run(['--quick-set-expire', fingerprint, '1y']);
    expect((await addKey(fingerprint)).status).toBe('valid');
    await uploadSigned(fingerprint).expect(201);
  });

  test('is refused if it is secret, more than one, or none', async () => {
    const secret = String(gpg.run(['--armor', '--export-secret-keys', mainKey]));
    const other = gpg.generate();
    for (const armoredKey of [
      secret,
      String(gpg.run(['--armor', '--export', mainKey, other])),
      gpg.export(mainKey) + gpg.export(other),
      'ssh-ed25519 AAAA',
    ]) {
      expect(await refusal(author.post('/users/author/keys', { armoredKey }))).toBe('422 invalid-key');
    }
  });
});
