import { exec } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { OAuthProviders } from '../support/oauth-providers.js';
import { tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { barriers, button, field, fill, link, openTab, sees, useBrowser } from './support/browser.js';

// All of this runs behind a proxy that strips a prefix, and answers nothing outside it.
const PREFIX = '/our/shed';
const proxy = createServer((request, response) => {
  if (!request.url!.startsWith(PREFIX)) return void response.writeHead(404).end();
  const target = shed.running.address + (request.url!.slice(PREFIX.length) || '/');
  const onward = forward(target, { method: request.method, headers: request.headers }, (reply) => {
    reply.pipe(response.writeHead(reply.statusCode!, reply.headers));
  });
  request.pipe(onward.on('error', () => response.destroy()));
});
const providers = new OAuthProviders();
const url = () => `http://localhost:${(proxy.address() as AddressInfo).port}${PREFIX}`;
const settings = () => ({ ...providers.settings, SHED_URL: url() });

beforeAll(() => Promise.all([once(proxy.listen(0, '127.0.0.1'), 'listening'), providers.start()]));
afterAll(() => Promise.all([proxy.close().closeAllConnections(), providers.stop()]));
const shed = useShed(settings);
const visitors = useBrowser(url);

function endSessionsOf(user: string) {
  visitors.expectErrors(/status of 401/);
  return shed.admin.put(`/users/${user}/password`, { password: PASSWORD }).expect(204);
}

test('a page that needs a session asks for one, says why it was refused, and then shows itself', async () => {
  await shed.user('reader');
  const page = await visitors.open('/account/tokens');
  visitors.expectErrors(/status of 401.*login/);
  await fill(page, { 'Name or e-mail address': 'reader', Password: 'not the password' });
  await button(page, 'Sign in').click();
  await sees(page.getByRole('alert'), /password/i);
  await fill(page, { Password: PASSWORD });
  await button(page, 'Sign in').click();
  await sees(page, 'There are no tokens.');
  await button(page, 'Sign out').click();
  await page.reload();
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
});

test('when a session ends, what was typed is kept, and is sent after the next sign-in', async () => {
  const writer = await shed.user('writer');
  const path = await writer.create('essay');
  const page = await visitors.open('/view/writer/essay/latest/edit', writer);
  await fill(page, { Description: 'An hour of writing' });
  await page.waitForLoadState('networkidle');
  await endSessionsOf('writer');

  await button(page, 'Save').click();
  await page.getByRole('dialog').press('Escape');
  await sees(page.getByRole('alert'), 'Your session has ended');
  expect(await field(page, 'Description').inputValue()).toBe('An hour of writing');

  await button(page, 'Save').click();
  await fill(page.getByRole('dialog'), { Password: PASSWORD });
  await button(page.getByRole('dialog'), 'Sign in').click();
  await sees(page, 'Saved.');
  expect((await shed.anonymous.read(path)).description).toBe('An hour of writing');
});

test('a change of password keeps this browser signed in', async () => {
  const page = await visitors.open('/account', await shed.user('changer'));
  await fill(page, { 'Current password': PASSWORD, 'New password': 'another long one' });
  await button(page, 'Change password').click();
  await sees(page, 'The password is changed.');
  await openTab(page, 'Activity');
  await sees(page, 'user.password');
  await shed.signIn('changer', 'another long one');
});

test('GitHub signs in and comes back to the page; Google is linked; a new tab renews the session', async () => {
  providers.signedIn = { profile: { id: 7, login: 'hubber' }, emails: [] };
  const page = await visitors.open('/account');
  await button(page, 'Continue with GitHub').click();
  await button(page, 'Create account').click();
  await link(page, 'Account of hubber').waitFor();
  expect(page.url()).toBe(`${url()}/account`);

  providers.signedIn = { profile: { sub: '8', name: 'Hubber' } };
  await button(page, 'Link Google').click();
  await page.getByText('Linked').nth(1).waitFor();

  await fill(page, { 'E-mail address': 'hubber@example.org' });
  await endSessionsOf('hubber');
  await button(page, 'Change address').click();
  const [tab] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'in a new tab' }).click(),
  ]);
  await button(tab, 'Continue with Google').click();
  await sees(page, 'The address is changed.');
});

test('a refusal at the provider is shown', async () => {
  providers.signedIn = 'denies';
  const page = await visitors.open('/publish');
  await button(page, 'Continue with Google').click();
  await sees(page.getByRole('alert'), 'access_denied');
});

test('a token in a link signs nobody in', async () => {
  const { token } = await shed.user('sender');
  const page = await visitors.open(`/sign-in?attempt=1#token=${token}&name=sender&expiresAt=2999-01-01`);
  await sees(page, 'This tab did not start that sign-in');
  await button(page, 'Sign in').waitFor();
  expect(page.url()).toBe(`${url()}/sign-in`);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

describe('a shed that requires a sign-in', () => {
  beforeAll(() => shed.restart({ ...settings(), SHED_REQUIRE_LOGIN: 'true', SHED_SIGNUP: 'closed' }));

  test('shows nothing before it, and files, links and images after it', async () => {
    const owner = await shed.user('closed');
    const files = {
      'README.md': '![Plot](plot.svg) [Notes](notes.txt)',
      'notes.txt': 'Inside',
      'plot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    };
    await owner.publish(await owner.create('hidden'), tool('hidden', '1', files));
    const page = await visitors.open('');
    await sees(page, 'To get an account, ask an admin');
    await fill(page, { 'Name or e-mail address': 'closed', Password: PASSWORD });
    await button(page, 'Sign in').click();
    await link(page, 'closed/hidden').click();
    await page.waitForFunction(() => document.querySelector<HTMLImageElement>('img[alt=Plot]')?.naturalWidth === 9);
    await link(page, 'Notes').click();
    await page.waitForURL(`${url()}/view/closed/hidden/1/files/notes.txt`);
    await page.reload();
    await sees(page, 'Inside');
  });

  test('lets a newcomer get the command, sign in and install, by pasting from the install box', async () => {
    const owner = await shed.user('paster');
    await owner.publish(await owner.create('pasted'), tool('pasted', '1'));
    const page = await visitors.open('/view/paster/pasted', owner, { viewport: { width: 375, height: 800 } });
    const box = page.locator('.install');
    await sees(box, /^shed sync paster\/pasted@1 .*--keep/s);
    await button(box, 'shed install').click();
    await box.getByText('Get the shed command').click();
    expect(await barriers(page)).toEqual([]);

    const [install, get, login] = await box.locator('pre, code').allInnerTexts();
    const home = tempFolder();
    const script = [get, 'command -v shed', login, install].join('\n');
    const pasting = promisify(exec)(script, { cwd: home, env: { HOME: home, PATH: process.env.PATH } });
    pasting.child.stdin!.end(`paster\n${PASSWORD}\n`);
    expect((await pasting).stdout).toContain(`shed: OK\n${home}/.local/bin/shed\n`);
    expect(readdirSync(`${home}/tools/paster/pasted/1`)).toEqual(['pasted.xml']);

    await button(box, 'Ephemeris').click();
    await box.getByText('Give Galaxy a token').click();
    expect(await barriers(page)).toEqual([]);
    expect((await box.locator('pre').allInnerTexts()).slice(1)).toEqual([
      expect.stringContaining(` url="${url()}/" user="galaxy" pass="TOKEN"/>`),
      `[auth]\nshed.prefix = ${url()}/\nshed.username = galaxy\nshed.password = TOKEN`,
    ]);
  });
});
