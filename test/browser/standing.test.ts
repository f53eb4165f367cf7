import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Client } from '../support/client.js';
import { tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, link, openTab, sees, settled, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);
const PHONE = { viewport: { width: 375, height: 700 }, colorScheme: 'dark' } as const;
let ada: Client;

const at = (pin: string) => `/installables/ada/${pin.replace('@', '/revisions/')}`;
const named = (pin: string) => ({ owner: 'ada', name: pin.split('@')[0], version: pin.split('@')[1] });
const quarantine = (pin: string) => shed.admin.put(`${at(pin)}/quarantine`, { reason: 'Malware' }).expect(200);
const rowOf = (page: Page, name: string) => page.getByRole('row').filter({ has: link(page, `ada/${name}`) });
const badgesOf = (page: Page, name: string) => rowOf(page, name).locator('.badge').allInnerTexts();

beforeAll(async () => {
  ada = await shed.user('ada');
  const tools = {
    fine: ['1'],
    retired: ['1'],
    crashing: ['1'],
    deep: ['1'],
    spare: ['1'],
    undone: ['0.9', '1.0', '1.1'],
  };
  for (const [name, versions] of Object.entries(tools)) {
    await ada.create(name);
    const others =
      name === 'fine' ? { 'other.xml': '<tool id="x" name="x"><command>true</command></tool>' } : undefined;
    for (const version of versions) await ada.publish(at(name), tool(name, version, others));
  }
  const pins = ['fine', 'retired', 'crashing', 'undone@1.1', 'suite_inner'].map(named);
  await ada.post(`${await ada.create('suite_inner')}/suite-revisions`, { members: [named('deep')] }).expect(201);
  await ada.post(`${await ada.create('suite_all')}/suite-revisions`, { members: pins }).expect(201);
  await ada.post('/lists', { title: 'All', published: true, items: [...pins, named('spare@1')] }).expect(201);
  const flow = JSON.stringify(workflow(shed.url, ['ada/fine/fine/1', 'ada/crashing/crashing/1']));
  await ada.publish(await ada.create('flow', { type: 'workflow' }), { 'flow.ga': flow });
  await ada.put(`${at('retired')}/deprecation`, { reason: '<b>Unkept</b>', successor: named('fine') }).expect(200);
  await ada.patch(`${at('crashing')}/annotations`, { broken: { reason: 'It hangs' } }).expect(200);
  for (const pin of ['undone@1.1', 'deep@1']) await ada.put(`${at(pin)}/yank`, { reason: 'Wrong sums' }).expect(200);
  await ada.put(`${at('undone@1.1')}/replacement`, named('undone@0.9')).expect(200);
});

test('a suite tells the state of each member, and offers no command once a nested one is quarantined', async () => {
  const page = await visitors.open('/view/ada/suite_all');
  await sees(page, '5 members, 4 with a warning');
  const names = ['fine', 'retired', 'crashing', 'undone', 'suite_inner'];
  expect(await Promise.all(names.map((name) => badgesOf(page, name)))).toEqual([
    ['Latest'],
    ['Deprecated'],
    ['Broken'],
    ['Yanked', 'Replaced'],
    ['Needs something yanked'],
  ]);
  await sees(rowOf(page, 'retired'), '<b>Unkept</b>');
  await sees(page, 'shed sync ada/suite_all@1');
  expect(await barriers(page)).toEqual([]);

  await link(rowOf(page, 'suite_inner'), 'ada/deep@1').click();
  await sees(page, 'Exact pins to it still work.');
  await quarantine('deep@1');
  await page.goBack();
  await sees(page, 'Cannot be installed. It needs ada/deep@1, which is quarantined.');
  expect(await page.getByText('shed sync').count()).toBe(0);
  await openTab(page, 'Versions');
  await sees(page.getByRole('list', { name: 'Versions' }), 'Cannot be installed');
  expect(await page.locator('.tone-good').count()).toBe(0);
});

test("a suite's dry run says what speaks against each pin", async () => {
  const path = await ada.create('reported');
  await ada.publish(path, tool('reported', '1'));
  await ada.patch(`${path}/annotations`, { broken: { reason: 'It hangs' } }).expect(200);
  await ada
    .post(`${await ada.create('suite_reported')}/suite-revisions`, { members: [{ owner: 'ada', name: 'reported' }] })
    .expect(201);
  await sees(await visitors.open('/suite-builder?suite=ada/suite_reported', ada), 'Pins: ada/reported 1 (broken)');
});

test('a yanked and replaced revision gives one advice, which installs', async () => {
  const page = await visitors.open('/view/ada/undone/1.1', undefined, PHONE);
  await sees(page, 'Replaced.');
  expect(await page.locator('.notice').getByRole('link').allInnerTexts()).toEqual([
    'Use 0.9 instead',
    'see what changed',
  ]);
  expect(await barriers(page)).toEqual([]);
  await link(page, 'Use 0.9 instead').click();
  await sees(page, 'shed sync ada/undone@0.9');
});

test("a revision's warnings are open for its maintainer and folded for others, and a workflow's tools have badges", async () => {
  const own = await visitors.open('/view/ada/fine', ada);
  await sees(own.locator('details.notice'), 'other.xml');
  expect(await barriers(own)).toEqual([]);
  const page = await visitors.open('/view/ada/fine');
  await sees(page, '1 warning from when it was uploaded');
  expect(await page.locator('details.notice li').isVisible()).toBe(false);
  await page.goto('view/ada/flow');
  await sees(page.getByRole('table', { name: 'Workflow tools' }), 'Reported by ada: "It hangs"');
});

test('a list tells the same, and its export leaves out what the reader chooses', async () => {
  const page = await visitors.open('/lists/1', undefined, PHONE);
  await sees(page, 'It needs ada/deep@1, which is quarantined.');
  await sees(page, 'Without ada/suite_inner, which Galaxy cannot install.');
  expect(await barriers(page)).toEqual([]);
  const download = async () => {
    const [file] = await Promise.all([page.waitForEvent('download'), button(page, 'Download for Ephemeris').click()]);
    return readFileSync(await file.path(), 'utf8').match(/(?<=name: "?)\w+/g);
  };
  expect(await download()).toEqual(['fine', 'retired', 'crashing', 'undone', 'spare']);

  await quarantine('spare@1');
  await page.reload();
  await settled(page);
  await page.getByLabel('Leave out what is advised against: ada/retired, ada/crashing, ada/undone').check();
  expect(await download()).toEqual(['fine']);

  await quarantine('fine@1');
  visitors.expectErrors(/422/);
  await button(page, 'Download for Ephemeris').click();
  await sees(page, 'Every item would be left out.');
});
