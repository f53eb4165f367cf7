import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, codes, refusal } from '../support/client.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let author: Client;

beforeAll(async () => {
  author = await shed.user('author');
});

async function withVersions(name: string, ...versions: string[]) {
  const path = await author.create(name);
  for (const version of versions) await author.publish(path, tool(name, version));
  return path;
}

describe('the latest', () => {
  test("is the highest version in Galaxy's order, while the tip is the last one published", async () => {
    const path = await withVersions('ordered', '1.0+galaxy9', '1.0+galaxy10');
    expect(codes(await author.publish(path, tool('ordered', '0.9.1')))).toEqual(['not-latest']);
    expect(await shed.anonymous.read(path)).toMatchObject({ latest: '1.0+galaxy10', tip: '0.9.1' });
    expect(await shed.anonymous.read(`${path}/revisions/1.0+galaxy9`)).toMatchObject({
      outdated: true,
      latestVersion: '1.0+galaxy10',
    });
  });

  test('passes over a yanked revision, whose exact pin still works, until the yank is undone', async () => {
    const path = await withVersions('yanked', '1', '2');
    await author.put(`${path}/revisions/2/yank`, {}).expect(400);
    const archive = await author.bytes(`${path}/revisions/2/archive`);
    await author.put(`${path}/revisions/2/yank`, { reason: 'Wrong sums' }).expect(200);

    expect((await shed.anonymous.read(`${path}/revisions/latest`)).version).toBe('1');
    expect(await shed.anonymous.read(`${path}/revisions/2`)).toMatchObject({ yanked: true, yankReason: 'Wrong sums' });
    expect(await shed.anonymous.bytes(`${path}/revisions/2/archive`)).toEqual(archive);

    await author.put(`${path}/revisions/1/yank`, { reason: 'Too' }).expect(200);
    expect((await shed.anonymous.get(`${path}/revisions/latest`).expect(404)).body.detail).toContain('not withdrawn');
    await author.delete(`${path}/revisions/2/yank`).expect(200);
    expect((await shed.anonymous.read(path)).latest).toBe('2');
  });
});

test('replacements give an upgrade path across installables, and never a circle', async () => {
  const [old, next] = [await withVersions('old', '1', '2'), await withVersions('next', '7')];
  const replace = (from: string, name: string, version: string) =>
    author.put(`${from}/replacement`, { owner: 'author', name, version });
  await replace(`${old}/revisions/1`, 'old', '2').expect(200);
  await replace(`${old}/revisions/2`, 'next', 'latest').expect(200);
  const steps = async () =>
    (await shed.anonymous.read(`${old}/revisions/1/upgrade-path`)).items.map((step) => `${step.name}@${step.version}`);
  expect(await steps()).toEqual(['old@2', 'next@7']);

  expect(await refusal(replace(`${next}/revisions/7`, 'old', '1'))).toBe('409 cycle');
  expect(await refusal(replace(`${next}/revisions/7`, 'next', '7'))).toBe('409 cycle');
  await author.publish(next, tool('next', '8'), { public: false, version: '8' });
  expect(await refusal(replace(`${next}/revisions/7`, 'next', '8'))).toBe('409 not-public');

  await author.delete(`${old}/revisions/2/replacement`).expect(200);
  expect(await steps()).toEqual(['old@2']);
});

test('a quarantine blocks the bytes everywhere: in every view, in copies, in suites and in new uploads', async () => {
  const [path, copy, suite] = [
    await withVersions('bad', '1', '2'),
    await author.create('copy'),
    await author.create('suite_bad'),
  ];
  await author.publish(copy, tarball(tool('bad', '2'), new Date()));
  await author.publish(suite, dependencies('author/bad'));
  await shed.admin.put(`${path}/revisions/2/quarantine`, { reason: 'Mines coins' }).expect(200);

  const views = ['archive', 'files', 'files/bad.xml', 'tools', 'install-plan'].map(
    (view) => `${path}/revisions/2/${view}`,
  );
  for (const url of [
    ...views,
    `${path}/compare/1/2`,
    `${copy}/revisions/2/archive`,
    `${suite}/revisions/1/install-plan`,
  ]) {
    expect([url, await refusal(shed.admin.get(url))]).toEqual([url, '410 quarantined']);
  }
  expect(await shed.anonymous.read(`${path}/revisions/2`)).toMatchObject({
    quarantined: true,
    quarantineReason: 'Mines coins',
    latestVersion: '1',
  });
  expect((await shed.admin.read('/quarantine')).total).toBe(2);
  expect(await refusal(author.upload(path, tool('bad', '2'), { version: '3' }))).toBe('410 quarantined');
  expect(await refusal(author.upload(suite, dependencies('author/bad@2'), { version: 'x' }))).toBe('410 quarantined');
  await author.publish(suite, dependencies('author/bad'));

  await shed.admin.delete(`${path}/revisions/2/quarantine`).expect(200);
  expect([(await author.read(path)).latest, (await author.read(copy)).latest]).toEqual(['2', '2']);
});
