import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { importInto } from '../support/imports.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, link, sees, useBrowser } from './support/browser.js';

const [source, shed] = [useShed(), useShed()];
const visitors = useBrowser(() => shed.url);
let keeper: Client;

beforeAll(async () => {
  const lab = await source.user('lab');
  for (const name of ['sorter', 'cutter']) await lab.publish(await lab.create(name), tool(name, '1'));
  await importInto(shed, source.running.address);
  keeper = await shed.user('keeper');
  await shed.admin.patch('/users/keeper', { siteAdmin: true }).expect(200);
  await keeper.publish(await keeper.create('fork'), tool('sorter', '2'));
});

test('two installables with one tool id link to each other, and each offers its feed', async () => {
  const page = await visitors.open('/view/keeper/fork');
  await link(page, 'lab/sorter').click();
  await link(page, 'keeper/fork').waitFor();
  await sees(page, 'Imported and read-only.');
  expect([await button(page, 'Hand over').count(), await barriers(page)]).toEqual([0, []]);

  const feed = await link(page, 'Atom feed').getAttribute('href');
  expect(await page.locator('link[rel=alternate][title="lab/sorter"]').getAttribute('href')).toBe(feed);
  expect((await (await fetch(feed!)).text()).match(/<title>.*</g)!.slice(1)).toEqual([
    '<title>lab/sorter@1 is published<',
  ]);
});

test('a site admin hands over an installable, and then its owner', async () => {
  const page = await visitors.open('/view/lab/sorter', keeper);
  await sees(page, 'Imported and read-only.');
  expect(await link(page, 'Upload').count()).toBe(0);
  await confirm(button(page, 'Hand over'), { 'User or group': 'keeper' });
  await link(page, 'Upload').waitFor();

  await page.goto(`${shed.url}/owners/lab`);
  await sees(page, 'Reserved.');
  expect(await barriers(page)).toEqual([]);
  await confirm(button(page, 'Hand over'), { User: 'keeper' });
  expect((await keeper.read('/groups/lab')).members).toEqual([{ name: 'keeper', role: 'admin' }]);
  expect(await keeper.read('/installables/lab/cutter')).toMatchObject({ readOnly: false, controller: 'lab' });
});
