import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Client } from '../support/client.js';
import { type Files, tarball, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, field, link, openTab, sees, useBrowser } from './support/browser.js';

const shed = useShed({ SHED_REQUIRE_REVIEW: 'true' });
const visitors = useBrowser(() => shed.url);
let ada: Client, bob: Client;

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
});

const changed = (id: string, command: string): Files => ({ [`${id}.xml`]: toolXml(id, '1.0', { command }) });

/** Creates an approved installable of Ada's that Bob maintains too. */
async function shared(name: string) {
  const path = await ada.create(name);
  await shed.admin.post(`/reviews/ada/${name}/approve`).expect(200);
  await ada.put(`${path}/grants/bob`, { role: 'maintainer' }).expect(200);
  return path;
}

function choose(page: Page, files: Files) {
  const file = { name: 'tool.tgz', mimeType: 'application/gzip', buffer: tarball(files) };
  return page.getByLabel(/Drop/).setInputFiles(file);
}

function rowOf(page: Page, version: string) {
  return page.getByRole('listitem').filter({ has: page.getByRole('heading', { name: version, exact: true }) });
}

async function publicVersions(path: string) {
  return (await shed.anonymous.read(`${path}/revisions`)).items.map(({ version }) => version);
}

test('an upload is checked again for each version, and does only what its check has shown', async () => {
  const path = await shared('uploaded');
  await ada.publish(path, tool('uploaded', '0.1'));
  const page = await visitors.open('/view/ada/uploaded/latest/upload', ada);
  visitors.expectErrors(/status of 409.*\/revisions\)/);
  let uploads = 0;
  page.on('request', (request) => void (request.method() === 'POST' && uploads++));
  await choose(page, changed('uploaded', 'mine'));
  await sees(page, '1.0 will be public for good.');

  await field(page, 'Commit message').fill('No reason to send it again');
  await field(page, 'Version').fill('0.1');
  await field(page, 'Version').press('Enter');
  await sees(page, 'exists with other content');
  expect([uploads, await button(page, 'Publish').isDisabled()]).toEqual([2, true]);
  await field(page, 'Version').fill('');
  await sees(page, '1.0 will be public for good.');

  await bob.publish(path, changed('uploaded', 'theirs'));
  await button(page, 'Publish').click();
  await sees(page.getByRole('alert'), 'Nothing was done');
  await sees(page, '1.0-r2 will be public for good.');
  await sees(page, 'Version 1.0 is taken');
  expect([await publicVersions(path), await barriers(page)]).toEqual([['1.0', '0.1'], []]);
  await button(page, 'Publish').dblclick();
  await sees(page, 'Published 1.0-r2.');
  await page.waitForURL('view/ada/uploaded/1.0-r2');

  await page.goBack();
  await choose(page, changed('uploaded', 'mine'));
  await button(page, 'Publish').click();
  await sees(page, 'There is no new revision: this is already 1.0-r2');

  await ada.publish(path, tool('uploaded', '2.0'), { public: false, message: 'A private note' });
  await page.goto('view/ada/uploaded/latest/upload');
  await choose(page, tool('uploaded', '2.0'));
  await sees(
    page,
    'The earlier private upload goes public, with its own archive and the commit message “A private note”.',
  );
  visitors.expectErrors(/status of 400/);
  await field(page, 'Commit message').fill('Long. '.repeat(2000));
  await button(page, 'Publish').click();
  await page.locator('textarea[aria-invalid=true]:focus').waitFor();
  await field(page, 'Commit message').fill('For all');
  await sees(page, 'the commit message “For all”.');
});

test('the Versions tab makes a revision public after its warnings, and says what keeps one from being discarded', async () => {
  const [path, suite] = [await shared('tested'), await shared('suite_trial')];
  await ada.publish(path, changed('tested', 'first'));
  await ada.publish(path, changed('tested', 'second'), { public: false, message: 'Do not show' });
  await ada.publish(path, tool('tested', '3.0'), { public: false });
  const members = [{ owner: 'ada', name: 'tested', version: '3.0-private1' }];
  await ada.post(`${suite}/suite-revisions`, { members, version: 'rc', public: false }).expect(201);
  const page = await visitors.open('/view/ada/tested/1.0-private1/versions', ada);
  const dialog = page.getByRole('dialog');
  visitors.expectErrors(/status of 409/);

  await button(rowOf(page, '1.0-private1'), 'Make public').click();
  await sees(dialog, 'Version 1.0 is taken, so this is 1.0-r2.');
  await field(dialog, 'Commit message').fill('Mend the command');
  await bob.publish(path, tool('tested', '2.0'));
  await button(dialog, 'Make public').click();
  await sees(dialog, '2.0 is higher than 1.0-r2');
  expect([await publicVersions(path), await barriers(page)]).toEqual([['2.0', '1.0'], []]);
  await button(dialog, 'Make public').click();
  await page.waitForURL('view/ada/tested/1.0-r2/versions');
  await page.reload();
  await sees(rowOf(page, '1.0-r2'), 'Mend the command');

  await button(rowOf(page, '3.0-private1'), 'Discard').click();
  await button(dialog, 'Discard').click();
  await sees(dialog, 'is pinned by ada/suite_trial@rc');
  await ada.delete(`${suite}/revisions/rc`).expect(204);
  await button(dialog, 'Discard').click();
  await rowOf(page, '3.0-private1').waitFor({ state: 'detached' });
});

test('an approval leaves out the rejected archive, and one that came while the admin was reading', async () => {
  const path = await ada.create('reviewed');
  await ada.publish(path, changed('reviewed', 'rejected'));
  const admin = await visitors.open('/view/ada/reviewed', shed.admin);
  await confirm(button(admin, 'Reject'), { Reason: 'It does nothing' });

  const page = await visitors.open('/view/ada/reviewed/latest/upload', ada);
  await choose(page, changed('reviewed', 'mended'));
  await button(page, 'Submit for review').click();
  await sees(page, '1.0-private2 is held until a site admin approves ada/reviewed.');
  await page.waitForURL('view/ada/reviewed/1.0-private2');
  await button(page, 'Ask for another look').click();
  await sees(page, 'Under review.');

  await admin.goto('admin/review');
  await sees(admin, 'Held for approval: 1.0-private2');
  await link(admin, 'ada/reviewed').click();
  await link(admin, '1.0-private2').first().click();
  await admin.waitForURL('view/ada/reviewed/1.0-private2');
  await openTab(admin, 'Files');
  await link(admin, 'reviewed.xml').click();
  await sees(admin, 'mended');
  await ada.publish(path, tool('reviewed', '2.0'));

  const dialog = admin.getByRole('dialog');
  await button(admin, 'Approve').click();
  await sees(dialog, 'ada/reviewed will be public for good, with 1.0.');
  await sees(dialog, 'Type: Tool');
  await sees(dialog, 'Left private: 2.0-private1');
  expect(await barriers(admin)).toEqual([]);
  await button(dialog, 'Approve').click();
  await sees(admin, 'Approved ada/reviewed, with 1.0.');
  await admin.waitForURL('view/ada/reviewed/1.0/files/reviewed.xml');
  await sees(admin, 'mended');
  expect([await publicVersions(path), await admin.getByRole('alert').count()]).toEqual([['1.0'], 0]);
});
