import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, field, fill, link, sees, useBrowser } from './support/browser.js';

const PHONE = { viewport: { width: 375, height: 800 }, colorScheme: 'dark' } as const;
const host = useHost();
const shed = useShed(() => host.allowed);
const visitors = useBrowser(() => shed.url);
let ada: Client;
let bob: Client;

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await ada.put('/groups/lab/members/bob', { role: 'member' }).expect(200);
  const sorter = await ada.create('lab/sorter', { synopsis: '=1+1' });
  await ada.publish(sorter, tool('sort', '1'));
  await ada.publish(await ada.create('suite_all'), dependencies('lab/sorter'));
  await ada.publish(sorter, tool('sort', '2'));
  await ada.publish(sorter, tool('sort', '3'), { public: false, version: 'trial' });
  await shed.sql(
    `INSERT INTO download_counts (revision_id, day, count) SELECT latest_id, day, 5 FROM installables,
     unnest('{2024-03-01,2024-07-01,2025-01-01}'::date[]) day WHERE name = 'sorter'`,
  );
});

test("the header leads to an author's own page, and that to what needs attention", async () => {
  const page = await visitors.open('/tags', ada, PHONE);
  await link(page, 'Your work').click();
  await sees(page, 'It pins lab/sorter@1 (behind).');
  await field(page, 'Filter by name').fill('sorter');
  await page.getByRole('row', { name: /suite_all/ }).waitFor({ state: 'detached' });
  expect(await barriers(page)).toEqual([]);
  await link(page.getByRole('region', { name: 'Needs attention' }), 'lab/sorter').click();
  await link(page, 'trial').waitFor();
  await page.goBack();
  expect(await field(page, 'Filter by name').inputValue()).toBe('sorter');

  const other = await visitors.open('/dashboard', bob);
  await sees(other, 'Owned by lab');
  await sees(other, 'Not public: trial.');
  expect(await other.getByText('suite_all').count()).toBe(0);
});

test("a report's dates survive Back and a reload, wrong ones are refused at the field, and it is saved as CSV", async () => {
  const page = await visitors.open('/owners/lab/downloads?from=2024-01-01&to=2024-12-31', undefined, PHONE);
  await sees(page, '10 downloads from 2024-01-01 to 2024-12-31');
  await fill(page, { To: '2025-06-30' });
  await button(page, 'Show').click();
  await sees(page, '15 downloads');
  await page.reload();
  await sees(page, '15 downloads');
  await page.goBack();
  await sees(page, '10 downloads');
  expect(await field(page, 'To').inputValue()).toBe('2024-12-31');

  visitors.expectErrors(/400/);
  await fill(page, { From: '2025-01-01' });
  await button(page, 'Show').click();
  await sees(page, 'Must not be after the last day');
  expect(await barriers(page)).toEqual([]);
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'By installable').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    `"lab/sorter","tool","'=1+1","2024-01-01","2024-12-31",10`,
  );
});

test('a source of the wrong kind is corrected, and publishes only the dry run that was seen', async () => {
  const repository = host.repository('cutter');
  repository.commit(tool('cut', '1'), 'v1');
  const { path } = await TestSource.add(ada, repository.url, { owner: 'lab' });
  const page = await visitors.open(path, ada, PHONE);
  await button(page, 'Change').click();
  const dialog = page.getByRole('dialog');
  await field(dialog, 'Kind').selectOption('git');
  await sees(dialog, `The shed will visit ${repository.line('@:')}`);
  expect(await barriers(page)).toEqual([]);
  await button(dialog, 'Change').click();
  await sees(page, 'A real visit would make 1 revision public, for good.');
  expect(await barriers(page)).toEqual([]);

  repository.commit(tool('cut', '2'), 'v2');
  const other = await visitors.open(path, bob);
  await button(other, 'Visit now').click();
  await sees(other, 'would make 2 revisions public');
  visitors.expectErrors(/409/);
  await confirm(button(page, 'Start'));
  await sees(page, 'would make 2 revisions public');
  await shed.anonymous.get('/installables/lab/cutter').expect(404);
  await page.reload();
  await confirm(button(page, 'Start'));
  await sees(page, '2 changed');
  await shed.anonymous.get('/installables/lab/cutter/revisions/v2').expect(200);
});

test("a webhook's URL and events are changed, and its log has pages", async () => {
  const { id } = (await ada.post('/webhooks', { url: host.serve('/old', 'Thanks') }).expect(201)).body;
  await shed.sql(
    "INSERT INTO deliveries (webhook_id, event, status) SELECT $1, 'ping', 'failed' FROM generate_series(1, 26)",
    [id],
  );
  const page = await visitors.open(`/webhooks/${id}`, ada, PHONE);
  await button(page, 'Change').click();
  const dialog = page.getByRole('dialog');
  visitors.expectErrors(/422/);
  await fill(dialog, { URL: 'ftp://localhost/new' });
  await dialog.getByLabel('revision.yank').uncheck();
  await button(dialog, 'Change').click();
  await dialog.locator('input[type=url][aria-invalid=true]').waitFor();
  expect(await barriers(page)).toEqual([]);
  await fill(dialog, { URL: host.serve('/new', 'Thanks') });
  await button(dialog, 'Change').click();
  await sees(page, 'It is told of revision.publish, installable.deprecate.');

  await link(page, 'Next').click();
  await sees(page, 'Page 2 of 2');
  await page.reload();
  await button(page, 'Send again').click();
  await sees(page, 'Answered with 200');
  expect(host.requests).toContain('POST /new');
  await page.goBack();
  await sees(page, 'Page 2 of 2');
});
