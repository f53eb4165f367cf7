import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { HgClient } from '../protocols/mercurial-client.js';
import { type Client, refusal } from '../support/client.js';
import { dependencies, noise, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let ada: Client;

beforeAll(async () => {
  shed.running.app.useLogger(false);
  ada = await shed.user('ada');
});

function flipLastBit(sha256: string) {
  const bytes = readFileSync(shed.blobPath(sha256));
  bytes[bytes.length - 1]! ^= 1;
  writeFileSync(shed.blobPath(sha256), bytes);
}

async function cloned(name: string) {
  const hg = new HgClient(`${ada.url}/repos/ada/${name}`);
  await hg.pull();
  return hg.checkout();
}

describe.each([
  ['changed', flipLastBit],
  ['cut_short', (sha256: string) => truncateSync(shed.blobPath(sha256), 3)],
  ['missing', (sha256: string) => rmSync(shed.blobPath(sha256))],
])('a blob that is %s', (how, damage) => {
  test('is mended by the publish of another installable, whose history holds the good bytes', async () => {
    const data = `shared, then ${how}`;
    const first = await ada.create(`first_${how}`);
    await ada.publish(first, tool('first', '1', { 'data.txt': data }));
    damage(sha256Of(data));
    await ada.publish(await ada.create(`second_${how}`), tool('second', '1', { 'data.txt': data }));

    for (const name of ['first', 'second']) expect(await cloned(`${name}_${how}`)).toMatchObject({ 'data.txt': data });
    expect(String(await ada.bytes(`${first}/revisions/1/files/data.txt`))).toBe(data);
  });

  test('is mended by an upload that repeats its revision', async () => {
    const path = await ada.create(`repeated_${how}`);
    const archive = tarball(tool('repeated', '1', { 'data.txt': `repeated, then ${how}` }));
    await ada.publish(path, archive);
    damage(sha256Of(`repeated, then ${how}`));
    damage(sha256Of(archive));
    expect(await refusal(ada.get(`${path}/revisions/1/archive`))).toBe('500 damaged-file');

    await ada.upload(path, archive).expect(200);
    expect(await ada.bytes(`${path}/revisions/1/archive`)).toEqual(archive);
    expect(await cloned(`repeated_${how}`)).toMatchObject({ 'data.txt': `repeated, then ${how}` });
  });

  test('keeps its private revision from being released, until it is mended', async () => {
    const [path, files] = [await ada.create(`private_${how}`), tool('private', '1', { 'data.txt': `private, ${how}` })];
    await ada.publish(path, files, { version: '1', public: false });
    damage(sha256Of(`private, ${how}`));
    expect(await refusal(ada.post(`${path}/revisions/1/release`))).toBe('500 damaged-file');
    expect(await ada.read(`${path}/revisions/1`)).toMatchObject({ public: false });

    await ada.upload(path, files, { version: '1' }).expect(200);
    expect(await cloned(`private_${how}`)).toMatchObject({ 'data.txt': `private, ${how}` });
  });
});

test("a suite's damaged file does not get into its next revision", async () => {
  const [member, suite] = [await ada.create('member'), await ada.create('suite_damaged')];
  await ada.publish(member, tool('member', '1'));
  await ada.publish(suite, { ...dependencies('ada/member'), 'README.md': 'Read me' });
  await ada.publish(member, tool('member', '2'));
  flipLastBit(sha256Of('Read me'));
  expect(await refusal(ada.post(`${suite}/suite-revisions/refresh`, {}))).toBe('500 damaged-file');
  expect((await ada.read(`${suite}/revisions`)).total).toBe(1);
});

describe.each([
  ['small', 100],
  ['large', 400_000],
])('no reply is completed with the bytes of a damaged %s file', (name, size) => {
  const revision = `/api/v1/installables/ada/${name}/revisions/1`;
  const trs = `/ga4gh/trs/v2/tools/ada~${name}~${name}/versions/1`;
  let routes: [string, Record<string, string>?][], blobs: string[];

  const completes = ([route, headers]: (typeof routes)[number]) =>
    fetch(ada.url + route, { headers })
      .then(async (reply) => (await reply.bytes()) && reply.ok)
      .catch(() => false);

  beforeAll(async () => {
    const [path, data] = [await ada.create(name), noise(name, size)];
    const { sha256, changeset } = await ada.publish(path, tool(name, '1', { 'data.bin': data }));
    blobs = [sha256, sha256Of(data)];
    routes = [
      [`${revision}/archive`],
      [`${revision}/files/data.bin`],
      [`${revision}/files/data.bin`, { Range: 'bytes=0-9' }],
      [`${revision}/files/data.bin`, { Range: 'bytes=-9' }],
      // A clone gets a small file from its stored delta, and does not read the blob.
      ...(name === 'large' ? [[`/repos/ada/${name}?cmd=getbundle`] as [string]] : []),
      [`/repos/ada/${name}/archive/${changeset}.tar.gz`],
      [`/v2/ada/${name}/blobs/sha256:${sha256}`],
      [`${trs}/GALAXY/files?format=zip`],
      [`${trs}/PLAIN_GALAXY/descriptor/data.bin`],
    ];
  });

  test('on any route', async () => {
    const completed = async () => {
      const found = await Promise.all(routes.map(completes));
      return routes.filter((_, index) => found[index]);
    };
    expect(await completed()).toEqual(routes);
    blobs.forEach(flipLastBit);
    expect(await completed()).toEqual([]);
  });
});
