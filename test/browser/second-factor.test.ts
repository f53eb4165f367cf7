import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { codeOf, turnOn } from '../support/second-factor.js';
import { earlierSession } from '../support/sessions.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { barriers, button, field, fill, sees, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);
const dialog = (page: Page, name: string) => page.getByRole('dialog', { name });

test('a user turns it on, signs out for good, and then needs a code to sign in and to change the password', async () => {
  const token = await (await shed.user('ada')).withToken({ name: 'old laptop' });
  const stale = await earlierSession(shed, 'ada', 20);
  const page = await visitors.open('/account', stale);
  visitors.expectErrors(/status of 40[13]/);
  await button(page, 'Set up').click();
  await fill(dialog(page, 'Confirm that it is you'), { Password: PASSWORD });
  await button(page, 'Sign in').click();

  const setup = dialog(page, 'Set up your authenticator app');
  await setup.getByRole('img').waitFor();
  await stale.get('/me').expect(401);
  const secret = (await setup.locator('pre').innerText()).replaceAll(' ', '');
  await fill(setup, { Code: codeOf(secret, -120) });
  await button(setup, 'Turn on').click();
  await sees(setup, 'The code is wrong');
  expect(await barriers(page)).toEqual([]);
  await fill(setup, { Code: codeOf(secret) });
  await button(setup, 'Turn on').click();
  await sees(page, 'These API tokens go on working: “old laptop”.');
  const codes = (await page.locator('.notice pre').innerText()).split('\n');
  expect(await barriers(page)).toEqual([]);
  await page.reload();
  await sees(page, 'Recovery codes left: 10');
  expect(await page.content()).not.toContain(codes[0]);

  const [reply] = await Promise.all([page.waitForResponse(/logout/), button(page, 'Sign out').click()]);
  await shed.anonymous.get('/me').set('Authorization', reply.request().headers().authorization!).expect(401);
  await fill(page, { 'Name or e-mail address': 'ada', Password: PASSWORD });
  await button(page, 'Sign in').click();
  await field(page, 'Code').waitFor();
  expect(await barriers(page)).toEqual([]);
  await page.keyboard.type(`${codeOf(secret, 1)}\n`);

  await fill(page, { 'Current password': PASSWORD, 'New password': 'another long one' });
  await page.getByLabel('Also revoke').check();
  await button(page, 'Change password').click();
  await fill(page, { Code: codes[0]! });
  await button(page, 'Change password').click();
  await sees(page, 'These API tokens are revoked: “old laptop”.');
  await token.get('/me').expect(401);

  await shed.admin.put('/users/ada/password', { password: PASSWORD }).expect(204);
  await button(page, 'Turn off').click();
  await fill(page, { Code: codes[1]! });
  await button(dialog(page, 'Turn off'), 'Turn off').click();
  const renewal = dialog(page, 'Your session has ended');
  await fill(renewal, { Password: PASSWORD });
  await button(renewal, 'Sign in').click();
  await fill(renewal, { Code: codes[2]! });
  await button(renewal, 'Sign in').click();
  await sees(page, 'The second factor is off.');
});

test("a group's admin requires it and confirms a member, and a site admin removes a lost one", async () => {
  const [{ user: head }, member] = [await turnOn(shed, await shed.user('head')), await shed.user('member')];
  await head.post('/groups', { name: 'lab' }).expect(201);
  await head.put('/groups/lab/members/member', {}).expect(200);
  await shed.admin.patch('/users/head', { siteAdmin: true }).expect(200);
  const page = await visitors.open('/owners/lab/members', head);
  await button(page, 'Require it').click();
  await sees(page, 'This suspends the members who have none: member.');
  expect(await barriers(page)).toEqual([]);
  await button(page.getByRole('dialog'), 'Require it').click();
  await sees(page, 'Has no second factor yet');

  const theirs = await visitors.open('/owners/lab', member, { viewport: { width: 375, height: 800 } });
  await theirs.getByRole('link', { name: 'your account' }).click();
  await sees(theirs, 'Turn it on, and then ask an admin');
  expect(await barriers(theirs)).toEqual([]);
  await theirs.goBack();
  await sees(theirs, 'You are suspended in lab');

  const { user } = await turnOn(shed, member);
  await page.reload();
  await button(page, 'Confirm member').click();
  await user.withToken();
  visitors.expectErrors(/409 .*suspensions/);
  await button(page.getByRole('dialog'), 'Confirm').click();
  await sees(page, 'An API token,');
  expect(await barriers(page)).toEqual([]);
  await button(page.getByRole('dialog'), 'Confirm').click();
  await sees(page, 'The member is confirmed.');
  await user.create('lab/sort');

  await page.goto(`${shed.url}/admin/users?q=member`);
  await button(page, 'Second factor').click();
  await sees(page, 'they are suspended in lab');
  expect(await barriers(page)).toEqual([]);
  await button(page, 'Remove it').click();
  await sees(page, 'The second factor is removed.');
  await shed.signIn('member');
});
