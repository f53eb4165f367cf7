import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { barriers, button, confirm, field, fill, link, sees, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);
const SUITE = '/installables/lab/suite_text';
let ada: Client;
let bob: Client;

const release = (name: string, version: string) => ada.publish(`/installables/lab/${name}`, tool(name, version));
const privacy = (page: Page) => field(page, 'Keep it private, for testing');
const labels = ({ members }: { members: { name: string; version: string }[] }) =>
  members.map(({ name, version }) => `${name}@${version}`).sort();

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await ada.put('/groups/lab/members/bob', {}).expect(200);
  for (const name of ['cut', 'sort', 'join']) await ada.publish(await ada.create(`lab/${name}`), tool(name, '1'));
  await ada.publish(await ada.create('lab/suite_text'), { ...dependencies('lab/cut'), 'README.md': 'All for text' });
});

test("a draft outlasts Back, a reload and a refusal, and is one user's", async () => {
  visitors.expectErrors(/status of 409/);
  // The page gets a session of its own, because it will sign out.
  const page = await visitors.open('/suite-builder', await shed.signIn('ada'));
  await button(page, 'Add lab/sort').click();
  await field(page, 'Owner').selectOption('lab');
  await fill(page, { Name: 'suite_text', Synopsis: 'A trial', 'Suite version': '0.1', 'Commit message': 'Try it' });
  await privacy(page).check();
  await sees(page, 'lab/suite_text exists.');
  await fill(page, { Name: 'suite_trial' });
  await link(page.getByRole('list', { name: 'Members' }), 'lab/sort').click();
  await sees(page, 'Help for sort.');
  await page.goBack();
  await page.reload();
  await sees(page, '0.1 will be stored privately.');
  await sees(page, 'lab/suite_trial itself will be public');
  expect(await barriers(page)).toEqual([]);
  expect(await refusal(ada.get('/installables/lab/suite_trial'))).toBe('404 not-found');

  async function switchTo(name: string) {
    await button(page, 'Sign out').click();
    await page.goto('suite-builder');
    await fill(page, { 'Name or e-mail address': name, Password: PASSWORD });
    await button(page.getByRole('main'), 'Sign in').click();
  }
  await switchTo('bob');
  await sees(page, 'No members yet.');
  await switchTo('ada');
  await sees(page, '0.1 will be stored privately.');
  await button(page, 'Store it privately').click();
  await page.waitForURL('view/lab/suite_trial/0.1');
  expect(await ada.read('/installables/lab/suite_trial/revisions/0.1')).toMatchObject({
    public: false,
    message: 'Try it',
  });
  await page.goBack();
  await sees(page, 'No members yet.');
});

test("a draft undoes neither a refresh nor another's publish, and keeps the README", async () => {
  visitors.expectErrors(/status of 409/);
  await release('cut', '2');
  const page = await visitors.open('/view/lab/suite_text', ada);
  await link(page, 'Change members').click();
  await button(page, 'Add lab/sort').click();
  await page.goBack();
  await confirm(button(page, 'Refresh pins'));
  await page.waitForURL('view/lab/suite_text/2');
  await link(page, 'Change members').click();
  await sees(page, 'lab/cut moved from 1 to 2.');
  await sees(page, '3 will be public for good.');

  const members = ['cut', 'join'].map((name) => ({ owner: 'lab', name }));
  await bob.post(`${SUITE}/suite-revisions`, { members }).expect(201);
  await button(page, 'Publish the suite').click();
  await sees(page, 'The suite has changed since you began');
  expect(await barriers(page)).toEqual([]);
  await button(page, 'Take in the changes').click();
  await sees(page, 'lab/join was added at 1.');
  await sees(page, '4 will be public for good.');
  await button(page, 'Publish the suite').click();
  await sees(page, 'All for text');
  expect(labels(await ada.read(`${SUITE}/revisions/4`))).toEqual(['cut@2', 'join@1', 'sort@1']);
});

test('a refused first upload leaves nothing, and what is empty gets another type or is deleted', async () => {
  visitors.expectErrors(/status of 422/);
  const page = await visitors.open('/publish', ada);
  await fill(page, { Name: 'trim', Synopsis: 'Trims' });
  await field(page, 'Type').selectOption('suite');
  const buffer = tarball(tool('trim', '1'));
  await page.getByLabel('Drop a tar file').setInputFiles({ name: 'trim.tar', mimeType: 'application/x-tar', buffer });
  await sees(page, 'A suite needs a repository_dependencies.xml');
  await field(page, 'Type').selectOption('workflow');
  await page.getByLabel('Keep it private').check();
  await sees(page, '1-private1 will be stored privately.');
  await sees(page, 'ada/trim itself will be public');
  expect(await barriers(page)).toEqual([]);
  await button(page, 'Upload privately').click();
  await page.waitForURL('view/ada/trim/1-private1');

  await page.goto('view/ada/trim/1-private1/settings');
  const dialog = page.getByRole('dialog');
  await button(page, 'Change type').click();
  await field(dialog, 'Type').selectOption('tool');
  await sees(dialog, '1-private1');
  expect(await barriers(page)).toEqual([]);
  await button(dialog, 'Change type').click();
  await dialog.waitFor({ state: 'detached' });
  expect((await ada.read('/installables/ada/trim')).type).toBe('tool');

  await button(page, 'Delete').click();
  await ada.publish('/installables/ada/trim', tool('trim', '2'), { public: false });
  await button(dialog, 'Delete').click();
  await sees(dialog, 'Its revisions are discarded: 2-private1.');
  await button(dialog, 'Delete').click();
  await page.waitForURL('owners/ada');
  expect(await refusal(ada.get('/installables/ada/trim'))).toBe('404 not-found');
});

test("a list's suite is only what was shown, and a held one is not called published", async () => {
  visitors.expectErrors(/status of 409/);
  await shed.restart({ SHED_REQUIRE_REVIEW: 'true' });
  const { body } = await bob.post('/lists', { title: 'Picks', items: [{ owner: 'lab', name: 'join' }] }).expect(201);
  const page = await visitors.open(`/lists/${body.id}`, bob);
  const dialog = page.getByRole('dialog');
  await button(page, 'Publish as a suite').click();
  await sees(dialog, 'lab/join 1');
  await release('join', '2');
  await button(dialog, 'Publish as a suite').click();
  await sees(dialog, 'lab/join 2');
  expect(await barriers(page)).toEqual([]);
  expect(await refusal(bob.get('/installables/bob/suite_picks'))).toBe('404 not-found');
  await button(dialog, 'Publish as a suite').click();
  await sees(page, 'is held until a site admin approves bob/suite_picks.');
});
