import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { revisionsOf, Site } from '../admin/support.js';
import { Cli } from '../cli/cli.js';
import { refusal } from '../support/client.js';
import { unpackCorpus } from '../support/corpus.js';
import { tempFolder } from '../support/folders.js';
import { useGpg } from '../support/gpg.js';
import { useS3 } from '../support/s3.js';
import { PASSWORD } from '../support/shed.js';

const s3 = useS3();
const gpg = useGpg();

test('the corpus moves from the embedded database and disk to an external one and S3, and nothing changes', async () => {
  const origin = await new Site().start();
  const account = { name: 'publisher', password: PASSWORD };
  await origin.admin.post('/users', { ...account, email: 'publisher@example.org' }).expect(201);
  const session = (await origin.as(undefined).post('/auth/login', account).expect(200)).body.token;
  const publisher = origin.as(session, 'publisher');
  const { token } = await publisher.withToken();
  const { body: revoked } = await publisher.post('/tokens', { name: 'revoked' }).expect(201);
  await publisher.delete(`/tokens/${revoked.id}`).expect(204);

  const fingerprint = gpg.generate();
  await publisher.post('/users/publisher/keys', { armoredKey: gpg.export(fingerprint) }).expect(201);
  await new Cli(publisher, { GNUPGHOME: gpg.home }).run(['publish', '--recursive', unpackCorpus(), '--sign']);
  const before = await revisionsOf(publisher);
  expect(Object.keys(before).length).toBeGreaterThan(200);
  for (const { sha256, servedArchive, changeset, signatures } of Object.values(before)) {
    expect([servedArchive, changeset]).toEqual([sha256, expect.stringMatching(/^[0-9a-f]{12,}$/)]);
    expect(signatures).toMatchObject([{ fingerprint, status: 'valid' }]);
  }

  const file = join(tempFolder(), 'corpus.tar');
  const { rows, blobs } = await origin.cli.json(['admin', 'backup', file]);
  await origin.stop();
  const copy = await Site.external(s3.settings);
  expect(await copy.cli.json(['admin', 'restore', file])).toMatchObject({ rows, blobs, lost: [] });

  await copy.start();
  expect(await revisionsOf(copy.as(token))).toEqual(before);
  for (const credential of [token, session]) expect((await copy.as(credential).read('/me')).name).toBe('publisher');
  expect(await refusal(copy.as(revoked.token).get('/me'))).toBe('401 invalid-credential');
  const revisions = Object.keys(before).length;
  expect(await copy.cli.json('admin check')).toMatchObject({ revisions, changesets: revisions, blobs, damage: [] });
  console.info({ revisions, rows, blobs });
}, 900_000);
