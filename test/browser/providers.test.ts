import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { Traveller } from '../providers/support.js';
import { type Claims, useOidcProvider } from '../support/oidc-provider.js';
import { earlierSession } from '../support/sessions.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { barriers, button, field, fill, link, sees, settled, useBrowser } from './support/browser.js';

const campus = useOidcProvider();
const settings = () => ({
  ...campus.settingsAs('CAMPUS', { LABEL: 'Campus Login', SIGNUP: 'open' }),
  SHED_SIGNUP: 'closed',
});
const shed = useShed(settings);
const visitors = useBrowser(() => shed.url);

async function travel(page: Page, person: Claims, by = 'Continue with Campus Login') {
  campus.enrol(person);
  await button(page, by).click();
  await fill(page, { 'Who are you?': person.sub });
  await button(page, 'Log in').click();
  await page.waitForURL(`${shed.url}/**`);
  await settled(page);
}

test('a newcomer is asked, chooses a name, and cannot unlink their only way in', async () => {
  visitors.expectErrors(/status of 409/);
  const page = await visitors.open('/account');
  await travel(page, { sub: '1', preferred_username: 'Newcomer', email: 'new@example.org', email_verified: true });
  await page.reload();
  expect(await field(page, 'Name').inputValue()).toBe('newcomer');
  expect([page.url(), await barriers(page)]).toEqual([`${shed.url}/sign-in/choose`, []]);
  await fill(page, { Name: 'admin' });
  await button(page, 'Create account').click();
  await sees(page, 'A user or group named "admin" exists.');
  await fill(page, { Name: 'chosen' });
  await button(page, 'Create account').click();

  await button(page, 'Unlink Campus Login').click();
  await button(page.getByRole('dialog'), 'Unlink').click();
  await sees(page.getByRole('dialog'), 'chosen would be left without a way to sign in.');
  expect([page.url(), await barriers(page)]).toEqual([`${shed.url}/account`, []]);
});

test('someone who has an account signs in to link it, and can unlink it again', async () => {
  await shed.user('ada');
  const page = await visitors.open('/account');
  await travel(page, { sub: '2', preferred_username: 'ada', email: 'ada@example.org', email_verified: true });
  await link(page, 'Sign in to link it').click();
  await field(page, 'Password').waitFor();
  await page.goBack();
  await sees(page, 'An account here has your address');
  await link(page, 'Sign in to link it').click();
  await fill(page, { 'Name or e-mail address': 'ada', Password: PASSWORD });
  await button(page, 'Sign in').click();
  await button(page, 'Link it to ada').click();

  await button(page, 'Unlink Campus Login').click();
  await button(page.getByRole('dialog'), 'Unlink').click();
  await button(page, 'Link Campus Login').waitFor();
});

test("an identity moves from a stray account, but someone else's link offers nothing", async () => {
  const [person, real] = [{ sub: '3' }, await shed.user('real')];
  const { pending } = await new Traveller(shed, campus, 'campus').signIn(person);
  const fragment = new URLSearchParams({ error: 'account-needed', pending: JSON.stringify(pending) });
  const page = await visitors.open(`/account?attempt=1#${fragment}`, real);
  await sees(page.getByRole('alert'), 'That sign-in did not go through.');

  await shed.anonymous.post('/auth/sign-up', { ticket: pending.ticket, name: 'real-2' }).expect(201);
  await travel(page, person, 'Link Campus Login');
  await sees(page, 'signs in to the account real-2');
  expect(await barriers(page)).toEqual([]);
  await button(page, 'Move it to real').click();
  await button(page, 'Unlink Campus Login').waitFor();
});

test('a sign-in that is too old is confirmed at the provider, in a new tab', async () => {
  // Unlinking replaces the session, which the new tab may be using at that moment.
  visitors.expectErrors(/status of 40[13]/);
  await new Traveller(shed, campus, 'campus').link(await shed.signIn('ada'), { sub: '2' });
  const page = await visitors.open('/account', await earlierSession(shed, 'ada', 20));
  await button(page, 'Unlink Campus Login').click();
  await button(page.getByRole('dialog'), 'Unlink').click();
  const [tab] = await Promise.all([
    page.context().waitForEvent('page'),
    link(page, 'Sign in with Campus Login in a new tab').click(),
  ]);
  await travel(tab, { sub: '2' });
  await button(page, 'Link Campus Login').waitFor();
  await link(tab, 'Account of ada').click();
  await button(tab, 'Link Campus Login').waitFor();
});

test('with passwords off, users have the provider and the operator a form', async () => {
  await shed.restart({ ...settings(), SHED_PASSWORDS: 'off', SHED_REQUIRE_LOGIN: 'true' });
  await shed.admin.put('/users/admin/password', { password: PASSWORD }).expect(204);
  const page = await visitors.open('/account');
  await sees(page, 'This shed takes no passwords.');
  expect([await field(page, 'Password').isVisible(), await barriers(page)]).toEqual([false, []]);
  await travel(page, { sub: '3' });
  await button(page, 'Unlink Campus Login').waitFor();
  expect(await page.locator('input[type=password]').count()).toBe(0);

  await button(page, 'Sign out').click();
  await page.getByText("Operator's sign-in").click();
  await fill(page, { 'Name or e-mail address': 'admin', Password: PASSWORD });
  await button(page, 'Sign in').click();
  await link(page, 'Account of admin').waitFor();
});
