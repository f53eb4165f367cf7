import { beforeAll, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { readRoutes } from '../support/sweep.js';

const shed = useShed({ SHED_REQUIRE_REVIEW: 'true', SHED_RATE_LIMIT: 'off' });
let author: Client;

beforeAll(async () => void (author = await shed.user('author')));

const found = async (q: string) => (await shed.anonymous.read(`/installables?q=${q}`)).items.map(({ name }) => name);

function marked(version: string, word: string) {
  const creator = `<creator><person name="${word}author"/></creator></tool>`;
  const xml = toolXml('plain', version, { name: `${word}title`, description: `${word}remark` });
  return { 'plain.xml': xml.replace('</tool>', creator) };
}

test('an installable under review is missing from a lock only for those who cannot see it', async () => {
  await author.publish(await author.create('waiting'), tool('waiting', '1'), { version: '1' });
  const statesFor = async (client: Client) =>
    (await client.post('/locks/check', { pins: ['author/waiting@1', 'author/waiting@2'] }).expect(200)).body.items.map(
      ({ pin, states }) => `${pin} ${states}`,
    );
  expect(await statesFor(author)).toEqual(['author/waiting@2 missing']);
  expect(await statesFor(shed.admin)).toEqual(['author/waiting@2 missing']);
  expect(await statesFor(shed.anonymous)).toEqual(['author/waiting@1 missing', 'author/waiting@2 missing']);

  const [cli, folder] = [new Cli(author), writeFiles({})];
  await cli.ok(['install', 'author/waiting@1', '--dest', folder]);
  expect(await cli.ok(['outdated', `${folder}/shed.lock`])).not.toMatch('missing');
});

test('a quarantined revision lends its words to no read of its installable, and to no search', async () => {
  const path = await shed.admin.create('sole');
  await shed.admin.publish(path, marked('1.0', 'zqx'));
  const { id } = await shed.admin.read(path);
  const values: [RegExp, string[]][] = [
    [/^(owner|user|maintainer|namespace)$/, ['admin']],
    [/^(name|repository|q|filter)$/, ['sole']],
    [/^(installableId|repository_id|tsr_id)$/, [String(id)]],
    [/^(id|alias)$/, ['admin~sole']],
    [/^type$/, ['GALAXY']],
    [/version|reference|^from$|^to$/i, ['latest']],
  ];
  const urls = await readRoutes(shed, values, ['0']);
  const telling = async () => {
    const texts = await Promise.all(
      urls.map(async (url) => (await fetch(shed.url + url, { redirect: 'manual' })).text()),
    );
    return urls.filter((_, index) => texts[index]!.includes('zqx'));
  };
  const searches = () => Promise.all(['zqxtitle', 'zqxauthor', 'zqxremark'].map(found));
  expect((await telling()).length).toBeGreaterThan(10);
  expect(await searches()).toEqual([['sole'], ['sole'], ['sole']]);

  await shed.admin.put(`${path}/revisions/1.0/quarantine`, { reason: 'Malware' }).expect(200);
  expect(await telling()).toEqual([]);
  expect(await searches()).toEqual([[], [], []]);
  expect(await found('sole')).toEqual(['sole']);

  await shed.admin.delete(`${path}/revisions/1.0/quarantine`).expect(200);
  expect(await searches()).toEqual([['sole'], ['sole'], ['sole']]);
});

test('when all revisions are withdrawn, the last that is only yanked speaks for the installable', async () => {
  const path = await shed.admin.create('faded');
  for (const [version, word] of [
    ['1', 'alpha'],
    ['2', 'brook'],
    ['3', 'cedar'],
  ]) {
    await shed.admin.publish(path, marked(version, word));
    await shed.admin.put(`${path}/revisions/${version}/yank`, { reason: 'Old' }).expect(200);
  }
  expect((await shed.anonymous.read(path)).title).toBe('cedartitle');
  await shed.admin.put(`${path}/revisions/3/quarantine`, { reason: 'Malware' }).expect(200);
  expect([(await shed.anonymous.read(path)).title, await found('brookauthor')]).toEqual(['brooktitle', ['faded']]);
});

test('a shed that starts indexes the public installables that have no search document', async () => {
  await shed.sql('DELETE FROM search_documents');
  await shed.restart();
  expect([await found('brookauthor'), await found('waiting')]).toEqual([['faded'], []]);
});
