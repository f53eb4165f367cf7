import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import type { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { type Files, tarball, tool, toolXml } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { button, confirm, field, fill, link, openTab, sees, useBrowser } from './support/browser.js';

const shed = useShed();
const visitors = useBrowser(() => shed.url);
const gpg = useGpg();
let keeper: Client;

beforeAll(async () => {
  keeper = await shed.user('keeper');
});

async function drop(page: Page, files: Files) {
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'tool.tar.gz'));
      return transfer;
    },
    [...tarball(files)],
  );
  await page.getByText(/^Drop/).dispatchEvent('drop', { dataTransfer });
}

function rowOf(page: Page, version: string) {
  return page.getByRole('listitem').filter({ has: page.getByRole('heading', { name: version, exact: true }) });
}

test('from an empty shed: sign up, make a group, add a member, upload, find, read, diff, build a suite, yank, make a token', async () => {
  const page = await visitors.open('/');
  await sees(page, 'This shed is empty');
  await sees(page, 'shed publish path/to/your_tool');

  await link(page, 'Sign in').click();
  await link(page, 'Create an account').click();
  await fill(page, { Name: 'author', 'E-mail address': 'author@example.org', Password: PASSWORD });
  await button(page, 'Create account').click();
  await link(page, 'Account of author').waitFor();

  await link(page, 'Groups').click();
  await confirm(button(page, 'Create group'), { Name: 'lab', Description: 'Sorts things' });
  await confirm(button(page, 'Add member'), { 'User name': 'keeper' });
  expect((await keeper.read('/me')).groups).toEqual([{ name: 'lab', role: 'member' }]);

  await link(page, 'Publish').click();
  await page.getByLabel('Without files').check();
  await field(page, 'Owner').selectOption('lab');
  await fill(page, { Name: 'sorter', Synopsis: 'Puts lines in order', Tags: 'Text Manipulation' });
  await button(page, 'Create, then upload').click();
  await drop(page, tool('sort', '1.0+galaxy0', { 'lib/sort.py': 'def order():\n    return 1\n' }));
  await sees(page, '1.0+galaxy0 will be public for good.');
  expect((await keeper.read('/installables/lab/sorter/revisions')).total).toBe(0);
  await button(page, 'Publish').click();
  await page.waitForURL('view/lab/sorter/1.0+galaxy0');
  await sees(page, 'Help for sort.');

  await openTab(page, 'Upload');
  const buffer = tarball(tool('sort', '2.0', { 'lib/sort.py': 'def order():\n    return 2\n' }));
  await page.getByLabel('Drop a tar file').setInputFiles({ name: 'two.tgz', mimeType: 'application/gzip', buffer });
  await fill(page, { 'Commit message': 'Return two' });
  await button(page, 'Publish').click();
  await page.waitForURL('view/lab/sorter/2.0');

  await link(page, 'Galaxy Shed').click();
  await page
    .getByRole('search')
    .filter({ hasText: 'Find a Galaxy tool' })
    .getByRole('searchbox')
    .pressSequentially('order');
  await page.waitForURL('?q=order');
  await sees(page, '1 result');
  await link(page, 'lab/sorter').click();
  await link(page, 'Text Manipulation').waitFor();

  await openTab(page, 'Files');
  await link(page, 'lib/').click();
  await link(page, 'sort.py').click();
  expect(await field(page, 'Content of lib/sort.py').innerText()).toBe('def order():\n    return 2\n');
  expect(await page.locator('.hljs-keyword').allInnerTexts()).toEqual(['def', 'return']);

  await openTab(page, 'Versions');
  await sees(page, 'Return two');
  await link(page, 'Changes').click();
  expect(await field(page, 'Changes to lib/sort.py').innerText()).toMatch(/- {4}return 1\n.*\+ {4}return 2/);
  await field(page, 'From').selectOption('2.0');
  await sees(page, 'No file differs.');

  await link(page, 'Publish').click();
  await link(page, 'Build a suite').click();
  await field(page, 'Search for members').fill('sorter');
  await button(page, 'Add lab/sorter').click();
  await field(page, 'Version of lab/sorter').selectOption('1.0+galaxy0');
  await fill(page, { Name: 'suite_text', Synopsis: 'All for text' });
  await button(page, 'Publish the suite').click();
  await sees(page, '1 member, 1 behind');
  await confirm(button(page, 'Refresh pins'));
  await page.waitForURL('view/author/suite_text/2');
  expect((await keeper.read('/installables/author/suite_text/revisions/latest')).members).toMatchObject([
    { version: '2.0' },
  ]);

  await link(page, 'lab/sorter').click();
  await openTab(page, 'Dependencies');
  await link(page, 'author/suite_text 2').waitFor();
  await openTab(page, 'Versions');
  await confirm(button(rowOf(page, '2.0'), 'Yank'), { Reason: 'Sorts backwards' });
  await link(page, 'Use 1.0+galaxy0 instead').waitFor();
  expect((await keeper.read('/installables/lab/sorter')).latest).toBe('1.0+galaxy0');

  await link(page, 'Account of author').click();
  await openTab(page, 'API tokens');
  await confirm(button(page, 'Create token'), { Name: 'CI', 'Only for': 'lab/*' });
  const withToken = shed.as(await page.getByRole('status').locator('pre').innerText());
  expect((await withToken.read('/me')).token).toMatchObject({
    name: 'CI',
    scopes: ['read', 'publish'],
    installables: ['lab/*'],
  });
  await confirm(button(page, 'Revoke'));
  await withToken.get('/me').expect(401);
}, 180_000);

test('a dry run shows warnings and refusals with their files, and progress is shown meanwhile', async () => {
  await keeper.publish(await keeper.create('checked'), tool('check', '1.0'));
  const page = await visitors.open('/view/keeper/checked/latest/upload', keeper);
  const held = new Promise<() => Promise<void>>(
    (resolve) => void page.route('**/revisions', (route) => resolve(() => route.continue()), { times: 1 }),
  );
  await drop(page, { 'check.xml': toolXml('check', '1.0', { command: 'false' }) });
  await page.getByRole('progressbar').waitFor();
  await (
    await held
  )();
  await sees(page, '1.0-r2 will be public for good.');
  await sees(page.locator('.notice', { hasText: 'warning' }).getByRole('listitem'), /check/);

  visitors.expectErrors(/status of 4\d\d.*\/revisions\)/);
  await drop(page, tool('check', '2.0', { '../outside.txt': 'x' }));
  await sees(page.getByRole('alert'), '../outside.txt');
});

test('a private revision with an odd version can be read and downloaded, then made public', async () => {
  const [path, version] = [await keeper.create('trial'), 'próba 1+x #?%'];
  const archive = tarball(tool('trial', '1.0', { 'a b+ü#.txt': 'odd name' }));
  await keeper.publish(path, archive, { version, public: false });
  const page = await visitors.open('/view/keeper/trial', keeper);
  await sees(page, 'Only maintainers can see it');
  await sees(page, `shed install 'keeper/trial@${version}'`);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: /^Download/ }).click(),
  ]);
  expect(readFileSync(await download.path())).toEqual(archive);
  expect(download.suggestedFilename()).toMatch(/^trial-pr.*\.tar\.gz$/);

  await confirm(button(page, 'Make public'));
  await openTab(page, 'Files');
  await link(page, 'a b+ü#.txt').click();
  await sees(page, 'odd name');
  await sees(await visitors.open(page.url().slice(shed.url.length)), 'odd name');
});

test('a maintainer edits details, access and deprecation, and replaces and discards revisions', async () => {
  const path = await keeper.create('kept');
  await shed.user('helper');
  for (const version of ['1', '2']) await keeper.publish(path, tool('kept', version));
  await keeper.publish(path, tool('kept', '3'), { version: 'trial', public: false });
  const page = await visitors.open('/view/keeper/kept/trial', keeper);
  await confirm(button(page, 'Discard'));
  await confirm(button(rowOf(page, '1'), 'Replace'), { Replacement: '2' });
  expect((await keeper.read(`${path}/revisions`)).items).toMatchObject([
    { version: '2' },
    { replacement: { version: '2' } },
  ]);

  await link(page, 'Edit').click();
  await fill(page, { Synopsis: 'Well kept', Licence: 'MIT', Tags: 'fresh' });
  await button(page, 'Save').click();
  await sees(page, 'Saved.');
  await openTab(page, 'Settings');
  await confirm(button(page, 'Give access'), { 'User or group': 'helper' });
  expect((await keeper.read(`${path}/grants`)).items).toMatchObject([{ name: 'helper', role: 'maintainer' }]);
  await confirm(button(page, 'Deprecate'), { Reason: 'Old', Successor: 'keeper/checked' });
  await confirm(button(page, 'Hand over'), { 'User or group': 'helper' });
  await sees(page, 'This is for its maintainers');
  expect(await keeper.read(path)).toMatchObject({
    synopsis: 'Well kept',
    license: 'MIT',
    tags: ['fresh'],
    successor: { name: 'checked' },
    controller: 'helper',
  });
});

test('a key is added, signs a revision, and shows as revoked afterwards', async () => {
  const archive = tarball(tool('signed', '1'));
  await keeper.publish(await keeper.create('signed'), archive);
  const key = gpg.generate();
  const page = await visitors.open('/account/keys', keeper);
  await confirm(button(page, 'Add key'), { 'Public key': gpg.export(key) });

  await page.goto('view/keeper/signed/1/versions');
  await button(page, 'Sign').click();
  await field(page, 'Signature').setInputFiles({
    name: 'a.asc',
    mimeType: 'text/plain',
    buffer: gpg.sign(key, archive),
  });
  await button(page.getByRole('dialog'), 'Sign').click();
  await sees(page, 'Signed, key valid');

  await page.goto('account/keys');
  await confirm(button(page, 'Revoke'));
  await page.goto('view/keeper/signed');
  await sees(page, 'Key revoked');
});

test('a site admin manages users, quarantines a revision, and finds that in the audit log', async () => {
  await keeper.publish(await keeper.create('miner'), tool('miner', '1'));
  const page = await visitors.open('/admin', shed.admin);
  await confirm(button(page, 'Create user'), {
    Name: 'guest',
    'E-mail address': 'guest@example.org',
    Password: PASSWORD,
  });
  const guest = await shed.signIn('guest');
  await confirm(button(page.getByRole('row', { name: 'guest' }), 'Disable'));
  await guest.get('/me').expect(401);

  await page.goto('view/keeper/miner/1/versions');
  await confirm(button(page, 'Quarantine'), { Reason: 'Mines coins' });
  await sees(page, 'Its files are blocked');
  await page.goto('admin/quarantine');
  await confirm(button(page, 'Lift'));
  await sees(page, 'Nothing is quarantined.');
  await openTab(page, 'Audit log');
  await sees(page, 'Mines coins');
  await sees(await visitors.open('/admin', keeper), 'This is for site admins.');
});
