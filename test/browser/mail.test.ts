import { expect, test } from '@jest/globals';
import { PASSWORD, useShed } from '../support/shed.js';
import { linkOf, useMailServer } from '../support/smtp.js';
import { barriers, button, field, fill, link, sees, settled, useBrowser } from './support/browser.js';

const smtp = useMailServer();
const shed = useShed(() => ({ ...smtp.settings, SHED_CONTACT: 'it@lab.example', SHED_SIGNUP: 'open' }));
const visitors = useBrowser(() => shed.url);
const NEW_PASSWORD = 'a new and better one';

const mailedPath = async (subject: string) =>
  linkOf(await smtp.take('ada@example.org', subject)).slice(shed.url.length);

test('a new user verifies their address, which another who opens the link cannot do', async () => {
  visitors.expectErrors(/status of 403/);
  const signingUp = await visitors.open('/sign-up?next=/account');
  await fill(signingUp, { Name: 'ada', 'E-mail address': 'ada@example.org', Password: PASSWORD });
  await button(signingUp, 'Create account').click();
  await sees(signingUp, 'A link to verify your address is on its way.');
  await settled(signingUp);
  await signingUp.reload();
  await sees(signingUp, 'Open the link in the mail to ada@example.org');
  expect(await barriers(signingUp)).toEqual([]);
  const path = await mailedPath('Verify');

  const other = await visitors.open(path, await shed.user('bob'));
  await button(other, 'Verify').click();
  await sees(other, 'This link is for ada, and you are bob.');
  expect(await barriers(other)).toEqual([]);

  const page = await visitors.open(path);
  await fill(page, { 'Name or e-mail address': 'ada', Password: PASSWORD });
  await page.keyboard.press('Enter');
  await button(page, 'Verify').click();
  await sees(page, /^Verified$/);
  await field(page, 'A source has failed').uncheck();
  await button(page, 'Save notices').click();
  await sees(page, 'Saved.');
  await page.reload();
  expect(await field(page, 'A source has failed').isChecked()).toBe(false);
});

test('a forgotten password is reset through the SMTP server', async () => {
  visitors.expectErrors(/status of 410/);
  const token = await (await shed.signIn('ada')).withToken({ name: 'nightly' });
  const page = await visitors.open('/sign-in');
  await link(page, 'Forgot your password?').click();
  await fill(page, { 'E-mail address': 'Ada@Example.org' });
  await button(page, 'Send a link').click();
  await sees(page, 'a mail is on its way');
  expect(await barriers(page)).toEqual([]);

  const path = await mailedPath('Reset');
  await page.goto(shed.url + path);
  await sees(page, 'nightly');
  // Opening the link, as a mail scanner does, has not used it up.
  await page.reload();
  await fill(page, { 'New password': NEW_PASSWORD });
  await page.getByRole('checkbox').check();
  expect(await barriers(page)).toEqual([]);
  await button(page, 'Set password').click();
  await sees(page, 'ada has the new password');
  await token.get('/me').expect(401);

  await button(page, 'Go to sign-in').click();
  await fill(page, { 'Name or e-mail address': 'ada', Password: NEW_PASSWORD });
  await page.keyboard.press('Enter');
  await page.waitForURL(`${shed.url}/`);
  await settled(page);
  await page.goto(shed.url + path);
  await sees(page, 'This link has been used');
  await link(page, 'Ask for a new link').click();
  await button(page, 'Send a link').waitFor();
  await page.goBack();
  await sees(page, 'This link has been used');
});

test('a site admin sends a test, and sees a refusal and the mails', async () => {
  visitors.expectErrors(/status of 424/);
  smtp.refusals.set('gone@example.org', 550);
  const page = await visitors.open('/admin/mail', shed.admin);
  await sees(page, 'reset-password');
  await fill(page, { 'E-mail address': 'gone@example.org' });
  await button(page, 'Send a test mail').click();
  await sees(page, '550 Not for this address');
  expect(await barriers(page)).toEqual([]);
});

test("without mail, the sign-in page shows the operator's contact", async () => {
  await shed.restart({ SHED_CONTACT: 'it@lab.example' });
  const page = await visitors.open('/sign-in');
  expect(await link(page, 'it@lab.example').getAttribute('href')).toBe('mailto:it@lab.example');
});
