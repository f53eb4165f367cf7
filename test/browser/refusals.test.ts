import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { Locator, Page } from 'playwright-core';
import type { Client } from '../support/client.js';
import { OAuthProviders } from '../support/oauth-providers.js';
import { useShed } from '../support/shed.js';
import { barriers, button, confirm, field, fill, sees, useBrowser } from './support/browser.js';

const PHONE = { viewport: { width: 375, height: 800 } };
const providers = new OAuthProviders();
beforeAll(() => providers.start());
afterAll(() => providers.stop());
const shed = useShed(() => providers.settings);
const visitors = useBrowser(() => shed.url);
let ada: Client;

beforeAll(async () => {
  [ada] = [await shed.user('ada'), await shed.user('bob'), await shed.user('gone')];
  await shed.admin.patch('/users/gone', { disabled: true }).expect(200);
});

/** Waits until the control is marked as faulty, and returns what a screen reader says of that. */
async function faultOf(control: Locator) {
  await control.and(control.page().locator('[aria-invalid=true]')).waitFor();
  const [id] = (await control.getAttribute('aria-describedby'))!.split(' ');
  return (await control.page().locator(`[id="${id}"]`).innerText()).replace(/\s+/g, ' ').trim();
}

/** Sends a dialog with one field filled in, and returns the fault at that field. */
async function refusedAt(page: Page, action: string, label: string, value: string) {
  const dialog = page.getByRole('dialog');
  await button(page, action).click();
  await fill(dialog, { [label]: value });
  await button(dialog, action).click();
  const fault = await faultOf(field(dialog, label));
  await button(dialog, 'Cancel').click();
  await dialog.waitFor({ state: 'detached' });
  return fault;
}

test('each fault is at its field, the first has the focus, and what no field takes is in the notice', async () => {
  const page = await visitors.open('/account/tokens', ada, PHONE);
  visitors.expectErrors(/status of 400/);
  await button(page, 'Create token').click();
  const dialog = page.getByRole('dialog');
  await fill(dialog, { Name: 'laptop', 'Only for': 'ada/sort, <b>sort' });
  const [read, publish] = [dialog.getByLabel(/^read/), dialog.getByLabel(/^publish/)];
  for (const scope of [read, publish]) await scope.uncheck();
  await button(dialog, 'Create token').click();
  expect(await faultOf(read)).toBe('Needs at least one scope.');
  expect(await faultOf(field(dialog, 'Only for'))).toBe('"<b>sort" must be owner/name or owner/*.');
  expect(await read.and(page.locator(':focus')).count()).toBe(1);
  expect([await dialog.locator('.notice').count(), await barriers(page)]).toEqual([0, []]);

  // The form has no field for this part of its request.
  const spoil = (body: object) => JSON.stringify({ ...body, endsWithPassword: 'yes' });
  await page.route('**/api/v1/tokens', (route) => route.continue({ postData: spoil(route.request().postDataJSON()) }));
  await read.check();
  await button(dialog, 'Create token').click();
  await sees(dialog.locator('.notice'), /^Ends with password: must be true or false\.$/);
  expect(await faultOf(field(dialog, 'Only for'))).toMatch('<b>sort');
  expect(await read.getAttribute('aria-invalid')).toBeNull();
});

test('adding a member never demotes one, though a second admin acted since the page was loaded', async () => {
  await ada.post('/groups', { name: 'lab' }).expect(201);
  const page = await visitors.open('/owners/lab/members', ada);
  visitors.expectErrors(/status of 40[49]/);
  const add = (name: string) => refusedAt(page, 'Add member', 'User name', name);
  expect(await add('nobody')).toBe('There is no user "nobody". Check the spelling.');
  await shed.admin.put('/groups/lab/members/bob', { role: 'admin' }).expect(200);
  expect(await add('Bob')).toMatch(/^bob is already an admin of lab\./);

  await page.reload();
  const demote = button(page.getByRole('row', { name: /^bob admin/ }), 'Make member');
  await demote.waitFor();
  await shed.admin.delete('/groups/lab/members/bob').expect(204);
  await demote.click();
  await sees(page.getByRole('dialog'), 'bob is not a member of lab.');
  expect((await ada.read('/groups/lab')).members).toEqual([{ name: 'ada', role: 'admin' }]);
});

test('access and control are said to change only when they do', async () => {
  const path = await ada.create('sort');
  await ada.put(`${path}/grants/bob`, { role: 'admin' }).expect(200);
  const page = await visitors.open('/view/ada/sort/latest/settings', ada, PHONE);
  visitors.expectErrors(/status of 40[349]/);
  expect(await refusedAt(page, 'Give access', 'User or group', 'bob')).toMatch(/^bob already has the role "admin"/);
  expect(await refusedAt(page, 'Hand over', 'User or group', 'Ada')).toBe('ada controls it already.');
  expect(await refusedAt(page, 'Hand over', 'User or group', 'gone')).toMatch(/^The account gone is disabled\./);
  expect([await page.locator('.toast').count(), await barriers(page)]).toEqual([0, []]);
  await button(page, 'Make maintainer: bob').click();
  await sees(page, 'The role is changed.');
  await confirm(button(page, 'Hand over'), { 'User or group': 'bob' });
  await sees(page, 'Handed over.');
  expect((await ada.read(path)).controller).toBe('bob');
});

test('a page says how long to wait, and names no header', async () => {
  const guess = () => shed.anonymous.post('/auth/login', { name: 'guessed', password: 'wrong' }).expect(401);
  for (let tries = 0; tries < 9; tries++) await guess();
  const page = await visitors.open('/sign-in');
  visitors.expectErrors(/status of 4(01|29)/);
  await fill(page, { 'Name or e-mail address': 'guessed', Password: 'wrong' });
  await button(page, 'Sign in').click();
  expect(await faultOf(field(page, 'Password'))).toMatch(/^The name or the password is wrong\./);
  await button(page, 'Sign in').click();
  await sees(page.getByRole('alert'), /Try again in \d+ minutes\.\s*Wait until then\.$/);
});

test("a provider's callback that is opened again ends on a page, and Back leads on from there", async () => {
  providers.signedIn = { profile: { id: 7, login: 'octo' }, emails: [] };
  const page = await visitors.open('/sign-in');
  const callback = page.waitForRequest(/\/callback\?/);
  await page.getByRole('button', { name: /GitHub/ }).click();
  await button(page, 'Create account').click();
  await button(page, 'Sign out').click();
  const before = page.url();
  await page.goto((await callback).url());
  await sees(page.getByRole('alert'), 'That sign-in did not go through.');
  expect([page.url(), await barriers(page)]).toEqual([`${shed.url}/sign-in`, []]);
  await page.goBack();
  await page.waitForURL(before);
});

test.each([375, 600])("on a phone %d wide, a site admin sees all of each user's buttons", async (width) => {
  const page = await visitors.open('/admin', shed.admin, { viewport: { width, height: 800 } });
  const row = page.getByRole('row', { name: /^ada/ });
  await button(row, 'Disable').waitFor();
  const edges = await row
    .getByRole('button')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().right));
  expect(edges.map((edge) => edge < width - 16)).toEqual([true, true, true, true, true]);
});
