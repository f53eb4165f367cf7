import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Client } from '../support/client.js';
import { useRelay } from '../support/imports.js';
import { atRest } from '../support/mirrors.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, fill, link, sees, settled, useBrowser } from './support/browser.js';

const upstream = useShed();
const relay = useRelay(() => upstream.running.address);
const shed = useShed();
const visitors = useBrowser(() => shed.url);
let keeper: Client;

const rowOf = (page: Page, name: string) => page.getByRole('row').filter({ hasText: name });

beforeAll(async () => {
  const [lab, twin] = [await upstream.user('lab'), await upstream.user('keeper')];
  for (const name of ['sorter', 'cutter']) await lab.publish(await lab.create(name), tool(name, '1'));
  for (const owner of [twin, await upstream.user('spare')]) await owner.create('theirs');
  keeper = await shed.user('keeper');
  await shed.admin.patch('/users/keeper', { siteAdmin: true }).expect(200);
  await shed.restart({ SHED_UPSTREAM: relay.url });
  await atRest(shed);
});

test('a visitor gets what the upstream has, and is told when a fetch fails', async () => {
  const page = await visitors.open('/view/lab/sorter');
  await sees(page, 'Imported and read-only.');

  visitors.expectErrors(/502/);
  relay.meddle = (url) => (url.includes('/cutter') ? 403 : undefined);
  await page.goto(`${shed.url}/view/lab/cutter`);
  await sees(page, 'lab/cutter could not be fetched from the upstream');
});

test('a site admin sees failures and clashes, tries again, and forgets a miss', async () => {
  const page = await visitors.open('/admin/mirror', keeper);
  await sees(rowOf(page, 'lab/cutter'), 'answers with status 403');
  await link(page.getByRole('main'), 'keeper').waitFor();
  await confirm(button(page, 'Fetch a repository'), { Owner: 'lab', Name: 'absent' });
  await sees(rowOf(page, 'lab/absent'), 'Not at the upstream');
  expect(await barriers(page)).toEqual([]);

  await button(rowOf(page, 'lab/absent'), 'Forget').click();
  await rowOf(page, 'lab/absent').waitFor({ state: 'detached' });
  await button(rowOf(page, 'lab/cutter'), 'Try again').click();
  await link(page, 'lab/cutter').click();
  await sees(page, 'Imported and read-only.');
  await settled(page);
  await page.goBack();
  await sees(page, '2 mirrored, 0 waiting, 0 failed, 0 missing');

  visitors.expectErrors(/409/);
  await page.reload();
  await button(page, 'Fetch a repository').click();
  const dialog = page.getByRole('dialog');
  await fill(dialog, { Owner: 'keeper', Name: 'theirs' });
  await button(dialog, 'Fetch a repository').click();
  await sees(dialog, 'keeper is a user or group of this shed.');
  expect(await barriers(page)).toEqual([]);
  await button(dialog, 'Cancel').click();
  await confirm(button(page, 'Release a name'), { Owner: 'spare' });
  await sees(page, 'A site admin can now create a user or group of that name.');
});
